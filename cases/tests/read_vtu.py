"""Print what VTK's own reader finds in a .vtu file, as JSON."""

import json
import math
import sys

from vtkmodules.vtkCommonCore import vtkAbstractArray, vtkDataArray
from vtkmodules.vtkCommonDataModel import vtkFieldData, vtkUnstructuredGrid
from vtkmodules.vtkFiltersCore import vtkCellCenters
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def describe(array: vtkAbstractArray) -> dict[str, object]:
    rows = range(array.GetNumberOfTuples())
    if not isinstance(array, vtkDataArray):
        return {"values": [array.GetVariantValue(row).ToString() for row in rows]}
    components = range(array.GetNumberOfComponents())
    return {
        "components": [array.GetComponentName(k) for k in components],
        "values": [array.GetTuple(row) for row in rows],
    }


def describe_all(data: vtkFieldData) -> dict[str, object]:
    arrays = [data.GetAbstractArray(k) for k in range(data.GetNumberOfArrays())]
    return {array.GetName(): describe(array) for array in arrays}


def farthest_mid_side_node(grid: vtkUnstructuredGrid) -> float:
    """How far any mid-side node is from the middle of VTK's edge, over its length."""
    farthest = 0.0
    for index in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(index)
        for k in range(0 if cell.IsLinear() else cell.GetNumberOfEdges()):
            points = cell.GetEdge(k).GetPoints()
            start, end, node = (points.GetPoint(n) for n in range(3))
            middle = [(a + b) / 2 for a, b in zip(start, end, strict=True)]
            farthest = max(farthest, math.dist(node, middle) / math.dist(start, end))
    return farthest


def main(path: str) -> None:
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    centres = vtkCellCenters()
    centres.SetInputData(grid)
    centres.Update()
    vectors = grid.GetPointData().GetVectors()
    contents = {
        "points": describe(grid.GetPoints().GetData()),
        "centres": describe(centres.GetOutput().GetPoints().GetData()),
        "vectors": vectors.GetName() if vectors else None,
        "farthest_mid_side_node": farthest_mid_side_node(grid),
        "point_data": describe_all(grid.GetPointData()),
        "cell_data": describe_all(grid.GetCellData()),
        "field_data": describe_all(grid.GetFieldData()),
    }
    json.dump(contents, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1])
