//! It concerns every thread's files, so it has a process of its own.
#![cfg(test)]

use std::fs;

use hither_export::{Error, discard_unfinished, save};

#[test]
fn an_unfinished_file_is_removed_and_the_earlier_one_stays() {
    let folder = tempfile::tempdir().unwrap();
    let count = || fs::read_dir(folder.path()).unwrap().count();
    let path = folder.path().join("out");
    save(&path, |out| Ok(out.write_all(b"earlier")?)).unwrap();
    let outcome = save(&path, |out| {
        assert_eq!(count(), 2);
        drop(discard_unfinished());
        assert_eq!(count(), 1);
        Ok(out.write_all(b"later")?)
    });
    assert!(matches!(outcome, Err(Error::File { .. })));
    assert_eq!(fs::read(&path).unwrap(), b"earlier");
}
