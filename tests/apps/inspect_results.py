"""Reads kerf-solve's files as its users' tools do, and prints what it finds as JSON.

Usage: inspect_results.py QUESTION PATH...
"""

import csv
import json
import pathlib
import sys
import xml.etree.ElementTree


def read_grid(path):
    from vtkmodules import vtkIOXML

    in_pieces = path.suffix == ".pvtu"
    reader = (vtkIOXML.vtkXMLPUnstructuredGridReader if in_pieces
              else vtkIOXML.vtkXMLUnstructuredGridReader)()
    complaints = []
    reader.AddObserver("ErrorEvent", lambda *_: complaints.append(path))
    reader.SetFileName(str(path))
    reader.Update()
    assert not complaints and reader.GetOutput().GetNumberOfCells() > 0, path
    return reader.GetOutput()


def arrays(data):
    found = (data.GetArray(k) for k in range(data.GetNumberOfArrays()))
    return {a.GetName(): [a.GetTuple1(k) for k in range(a.GetNumberOfTuples())] for a in found}


def series(*paths):
    """The times of each .pvd file, all of whose frames must open."""
    result = []
    for path in map(pathlib.Path, paths):
        entries = list(xml.etree.ElementTree.parse(path).iter("DataSet"))
        for entry in entries:
            read_grid(path.parent / entry.get("file"))
        result.append([float(entry.get("timestep")) for entry in entries])
    return result


def frames(*paths):
    """The points and arrays of each .vtu or .pvtu file."""
    return [{"points": [grid.GetPoint(k)[:2] for k in range(grid.GetNumberOfPoints())],
             "cell_data": arrays(grid.GetCellData()),
             "point_data": arrays(grid.GetPointData())}
            for grid in (read_grid(pathlib.Path(path)) for path in paths)]


def interiors(*paths):
    """For each .vtu or .pvtu file, what VTK makes of its cells between their points."""
    from vtkmodules.vtkCommonCore import reference

    result = []
    for grid in (read_grid(pathlib.Path(path)) for path in paths):
        fields = arrays(grid.GetPointData())
        samples = []
        for cell in map(grid.GetCell, range(grid.GetNumberOfCells())):
            place, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
            cell.EvaluateLocation(reference(0), [0.21, 0.43, 0], place, weights)
            samples.append({"at": place[:2]} | {
                name: sum(weight * values[cell.GetPointId(k)] for k, weight in enumerate(weights))
                for name, values in fields.items()})
        result.append(samples)
    return result


def tables(*paths):
    """The header and the rows of each CSV file."""
    result = []
    for path in paths:
        with open(path, newline="", encoding="utf-8") as file:
            header, *rows = csv.reader(file)
        result.append({"header": header, "rows": [[float(x) for x in row] for row in rows]})
    return result


def differences(*paths):
    """For each pair of checkpoints, the largest difference of state over the largest value."""
    import h5py

    states = [h5py.File(path)["coefficients"][...] for path in paths]
    return [float(abs(a - b).max() / abs(a).max()) for a, b in zip(states[::2], states[1::2])]


def with_next_version(path):
    import h5py

    with h5py.File(path, "r+") as file:
        file.attrs.modify("version", file.attrs["version"] + 1)
        return int(file.attrs["version"])


def wiped_copies(path, *names):
    """Writes a copy for each chunk and each of 0x00 and 0xff that the chunk is not yet full of."""
    import h5py

    chunks = []

    def note_chunks(name, item):
        if isinstance(item, h5py.Dataset) and item.chunks and (name in names or not names):
            chunks.extend(map(item.id.get_chunk_info, range(item.id.get_num_chunks())))

    with h5py.File(path) as file:
        file.visititems(note_chunks)
    sound = pathlib.Path(path).read_bytes()
    copies = []
    for chunk in chunks:
        for fill in (b"\x00", b"\xff"):
            start = chunk.byte_offset
            wiped = sound[:start] + fill * chunk.size + sound[start + chunk.size:]
            if wiped != sound:
                copies.append(f"wiped-{len(copies)}.h5")
                pathlib.Path(copies[-1]).write_bytes(wiped)
    return copies


def with_chunk_of(path, other):
    """Gives a checkpoint the first chunk of another's state, and returns how many it has."""
    import h5py

    with h5py.File(path, "r+") as file, h5py.File(other) as source:
        _, chunk = source["coefficients"].id.read_direct_chunk((0, 0))
        file["coefficients"].id.write_direct_chunk((0, 0), chunk)
        return file["coefficients"].id.get_num_chunks()


def without_digests(path):
    """Makes a file like those of the first release, and returns how many digests it had."""
    import h5py

    with h5py.File(path, "r+") as file:
        names = []
        file.visit(names.append)
        return sum(file[name].attrs.pop("digest", None) is not None for name in names)


def at_point(path, x, y):
    """The point data of a .vtu file, interpolated at one place."""
    from vtkmodules import vtkFiltersCore, vtkFiltersSources

    place = vtkFiltersSources.vtkLineSource()
    place.SetPoint1(float(x), float(y), 0)
    probe = vtkFiltersCore.vtkProbeFilter()
    probe.SetInputConnection(place.GetOutputPort())
    probe.SetSourceData(read_grid(pathlib.Path(path)))
    probe.Update()
    return [{name: values[0] for name, values in arrays(probe.GetOutput().GetPointData()).items()}]


def films(*paths):
    """How many different frames each animated picture has."""
    from PIL import Image, ImageSequence

    return [len({frame.convert("RGB").tobytes() for frame in ImageSequence.Iterator(Image.open(path))})
            for path in paths]


questions = {f.__name__: f for f in (series, frames, interiors, tables, differences, with_next_version,
                                     wiped_copies, with_chunk_of, without_digests, at_point, films)}
json.dump(questions[sys.argv[1]](*sys.argv[2:]), sys.stdout)
