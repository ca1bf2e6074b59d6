"""Print what h5py finds in an OMX file once PyTables has added to it."""

import json
import sys
from typing import Any

import h5py  # type: ignore
import numpy
import tables  # type: ignore


def append(path: str) -> None:
    """Copy each matrix and add lookups, as openmatrix would."""
    with tables.open_file(path, "a") as file:
        if file.root._v_attrs["OMX_VERSION"] != b"0.2":
            sys.exit("openmatrix's validator needs the version as bytes")
        matrices = file.list_nodes("/data", "CArray")
        for matrix in matrices:
            file.create_carray("/data", "copy_" + matrix.name, obj=matrix[:])
            matrix[-1, -1] = matrix[-1, -1]
        for i in range(20):
            file.create_array("/lookup", f"extra{i}", obj=numpy.arange(3))


def describe(path: str) -> dict[str, Any]:
    """Return the attributes, and every dataset's values as text."""
    found: dict[str, Any] = {"values": {}, "types": {}}

    def visit(name: str, node: Any) -> None:
        if not isinstance(node, h5py.Dataset):
            return
        values = node[:].ravel().tolist()
        found["values"][name] = [
            v.decode() if isinstance(v, bytes) else "" if v != v else str(v)
            for v in values
        ]
        found["types"][name] = f"{node.dtype} {node.compression}"
        if "NA" in node.attrs and numpy.isnan(node.attrs["NA"]):
            found["types"][name] += " NA"

    with h5py.File(path) as file:
        found["version"] = file.attrs["OMX_VERSION"].decode()
        found["shape"] = file.attrs["SHAPE"].tolist()
        file.visititems(visit)
    return found


if __name__ == "__main__":
    append(sys.argv[1])
    json.dump(describe(sys.argv[1]), sys.stdout)
