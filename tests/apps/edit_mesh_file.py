"""Writes copies of a mesh file that are sound HDF5 but no sound mesh, as bad-N.h5."""
import shutil
import sys

import h5py
import numpy as np

source = sys.argv[1]
count = 0


def spoil(name, change):
    global count
    count += 1
    with h5py.File(shutil.copy(source, f"bad-{count}.h5"), "r+") as file:
        values = change(file[name][:])
        del file[name]
        if values is not None:
            file[name] = values


def with_last(values, value):
    values.flat[-1] = value
    return values


with h5py.File(source) as original:
    names = [f"{group}/{name}" for group in original for name in original[group]]

for name in names:
    spoil(name, lambda values: values[:-1])
    if not name.endswith("/name"):
        spoil(name, lambda values: with_last(values, values.flat[-1] + 1))
        spoil(name, lambda values: with_last(values, 2**40))
spoil("boundaries/name", lambda values: with_last(values, b"x"))
spoil("shapes/name", lambda values: with_last(values, b"x"))
spoil("ranges/region", lambda values: values[:0])
spoil("regions/shape_offsets", lambda values: values[:0])
spoil("band/area", lambda values: with_last(values, np.nan))
spoil("rings/face_offsets", lambda values: values[:0])
spoil("faces/outer", lambda values: None)
print(count)
