//! A saved file appears whole or not at all.

use std::path::Path;
use std::{fs, io};

use hither_export::{Error, save};
use tempfile::tempdir;

fn save_text(path: &Path, text: &str) -> Result<(), Error> {
    save(path, |out| Ok(out.write_all(text.as_bytes())?))
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap()
}

fn file_count(folder: &Path) -> usize {
    fs::read_dir(folder).unwrap().count()
}

#[test]
fn a_file_changes_only_when_it_is_complete() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("out");
    save_text(&path, "the first").unwrap();
    save(&path, |out| {
        out.write_all(b"next")?;
        out.flush()?;
        assert_eq!(read(&path), "the first");
        Ok(())
    })
    .unwrap();
    assert_eq!((read(&path).as_str(), file_count(folder.path())), ("next", 1));
}

#[test]
fn a_failure_names_the_file_and_changes_nothing() {
    let folder = tempdir().unwrap();
    let (old, new) = (folder.path().join("old"), folder.path().join("new"));
    fs::write(&old, "whole").unwrap();
    for path in [&old, &new] {
        let failed = save(path, |out| {
            out.write_all(&vec![0; 100_000])?;
            Err(io::Error::other("the disk is full").into())
        });
        let expected = format!("cannot write {}: the disk is full", path.display());
        assert_eq!(failed.unwrap_err().to_string(), expected);
    }
    assert_eq!((read(&old).as_str(), file_count(folder.path())), ("whole", 1));
}

#[test]
fn an_error_in_the_data_is_handed_on() {
    let folder = tempdir().unwrap();
    let failed = save(folder.path().join("out"), |_| Err(Error::DepthScale(0.0)));
    assert!(matches!(failed, Err(Error::DepthScale(_))));
    assert_eq!(file_count(folder.path()), 0);
}

#[test]
fn a_folder_or_a_missing_one_is_refused() {
    let folder = tempdir().unwrap();
    for name in ["", "missing/out", "missing/"] {
        let asked = folder.path().join(name);
        assert!(matches!(save_text(&asked, "x"), Err(Error::File { path, .. }) if path == asked));
    }
    assert_eq!(file_count(folder.path()), 0);
}

#[cfg(unix)]
mod unix {
    use std::io::{Read, Write};
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::path::PathBuf;

    use super::*;

    fn name_of(stream: &impl AsRawFd) -> PathBuf {
        format!("/dev/fd/{}", stream.as_raw_fd()).into()
    }

    #[test]
    fn permissions_are_the_usual_or_the_earlier_ones() {
        let mode = |path: &Path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        let folder = tempdir().unwrap();
        let (plain, saved) = (folder.path().join("plain"), folder.path().join("saved"));
        fs::write(&plain, "").unwrap();
        save_text(&saved, "").unwrap();
        assert_eq!(mode(&saved), mode(&plain));

        fs::set_permissions(&saved, fs::Permissions::from_mode(0o640)).unwrap();
        save_text(&saved, "").unwrap();
        assert_eq!(mode(&saved), 0o640);
    }

    #[test]
    fn links_are_written_through_even_if_they_dangle() {
        let folder = tempdir().unwrap();
        let at = |name| folder.path().join(name);
        fs::create_dir(at("inner")).unwrap();
        symlink("inner/second", at("first")).unwrap();
        symlink("../real", at("inner/second")).unwrap();
        for text in ["created", "replaced"] {
            save_text(&at("first"), text).unwrap();
            assert_eq!(read(&at("real")), text);
            assert!(at("first").is_symlink() && at("inner/second").is_symlink());
        }
        symlink("loop", at("loop")).unwrap();
        assert!(matches!(save_text(&at("loop"), ""), Err(Error::File { .. })));
    }

    #[test]
    fn a_pipe_is_written_directly() {
        let (mut reader, writer) = io::pipe().unwrap();
        save_text(&name_of(&writer), "through").unwrap();
        drop(writer);
        let mut text = String::new();
        reader.read_to_string(&mut text).unwrap();
        assert_eq!(text, "through");
    }

    #[test]
    fn a_stream_that_is_redirected_to_a_file_is_continued() {
        let folder = tempdir().unwrap();
        let (log, link) = (folder.path().join("log"), folder.path().join("stdout"));
        let mut stream = fs::File::create(&log).unwrap();
        stream.write_all(b"before, ").unwrap();
        symlink(name_of(&stream), &link).unwrap();
        save_text(&link, "after").unwrap();
        assert_eq!(read(&log), "before, after");
    }
}
