"""Times Line Art inside Blender. The input is a line of JSON, and then the mesh's two arrays."""

import array
import json
import math
import os
import sys
import threading
import time
from typing import TypedDict

import bpy

ROUNDS: int = 3
PATIENCE_SECONDS: float = 3.0


class Job(TypedDict):
    size: tuple[int, int]
    is_parallel: bool
    half_height: float  # In perspective, at a distance of one.
    near: float
    far: float
    positions: int
    triangles: int


def add_object(data: bpy.types.ID) -> bpy.types.Object:
    added: bpy.types.Object = bpy.data.objects.new(data.name, data)
    bpy.context.scene.collection.objects.link(added)
    return added


def add_mesh(job: Job) -> None:
    count: int = job["triangles"]
    mesh: bpy.types.Mesh = bpy.data.meshes.new("model")
    mesh.vertices.add(job["positions"])
    mesh.vertices.foreach_set("co", array.array("f", sys.stdin.buffer.read(12 * job["positions"])))
    mesh.loops.add(3 * count)
    mesh.loops.foreach_set("vertex_index", array.array("i", sys.stdin.buffer.read(12 * count)))
    mesh.polygons.add(count)
    mesh.polygons.foreach_set("loop_start", range(0, 3 * count, 3))
    mesh.polygons.foreach_set("loop_total", [3] * count)
    mesh.update(calc_edges=True)
    mesh.validate()
    add_object(mesh)


def add_camera(job: Job) -> None:
    scene: bpy.types.Scene = bpy.context.scene
    width, height = job["size"]
    scene.render.resolution_x, scene.render.resolution_y = width, height
    # Blender measures a view along the image's longer side.
    half_side: float = job["half_height"] * max(width, height) / height
    lens: bpy.types.Camera = bpy.data.cameras.new("camera")
    lens.clip_start, lens.clip_end = job["near"], job["far"]
    if job["is_parallel"]:
        lens.type, lens.ortho_scale = "ORTHO", 2 * half_side
    else:
        lens.angle = 2 * math.atan(half_side)
    scene.camera = add_object(lens)


def add_line_art() -> bpy.types.Object:
    paper: bpy.types.GreasePencil = bpy.data.grease_pencils.new("drawing")
    paper.layers.new("lines").frames.new(1)
    ink: bpy.types.Material = bpy.data.materials.new("ink")
    bpy.data.materials.create_gpencil_data(ink)
    paper.materials.append(ink)

    drawing: bpy.types.Object = add_object(paper)
    settings: bpy.types.GpencilModifier = drawing.grease_pencil_modifiers.new("art", "GP_LINEART")
    settings.source_type, settings.target_layer, settings.target_material = "SCENE", "lines", ink
    settings.crease_threshold = math.pi - math.radians(30)
    # These three would move lines off their edges.
    settings.chaining_image_threshold = 0
    settings.smooth_tolerance = 0
    settings.stroke_depth_offset = 0
    return drawing


def least_seconds(drawing: bpy.types.Object) -> float:
    times: list[float] = []
    while len(times) < ROUNDS and sum(times) < PATIENCE_SECONDS:
        drawing.update_tag()
        start: float = time.perf_counter()
        bpy.context.view_layer.update()
        times.append(time.perf_counter() - start)
    return min(times)


def peak_memory() -> int | None:
    if sys.platform != "linux":
        return None
    import resource

    return 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def quit_when_input_ends() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


def main() -> None:
    job: Job = json.loads(sys.stdin.buffer.readline())
    bpy.data.batch_remove(list(bpy.data.objects))
    add_mesh(job)
    threading.Thread(target=quit_when_input_ends, daemon=True).start()
    add_camera(job)
    bpy.context.view_layer.update()

    drawing: bpy.types.Object = add_line_art()
    answer: dict[str, object] = {"seconds": least_seconds(drawing), "peak_memory": peak_memory()}
    result: bpy.types.Object = drawing.evaluated_get(bpy.context.evaluated_depsgraph_get())
    strokes: list[bpy.types.GPencilStroke] = list(result.data.layers[0].frames[0].strokes)
    answer["strokes"] = [[tuple(point.co) for point in stroke.points] for stroke in strokes]
    print(f"\ndrawn: {json.dumps(answer)}", flush=True)


main()
