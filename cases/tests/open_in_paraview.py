"""Open a run in ParaView as a user would, and print what it shows, as JSON.

pvbatch open_in_paraview.py RUN/results.pvd PICTURE.png [ARRAY]
"""

import json
import sys

from paraview import servermanager, simple  # type: ignore[import-not-found]


def describe(source: servermanager.Proxy, time: float) -> dict[str, object]:
    source.UpdatePipeline(time)
    whole = source.GetClientSideObject().GetOutputDataObject(0)
    blocks = {"": whole}
    if whole.IsA("vtkCompositeDataSet"):
        parts = range(whole.GetNumberOfBlocks())
        blocks = {
            whole.GetMetaData(k).Get(whole.NAME()): whole.GetBlock(k).GetBlock(0)
            for k in parts
        }
    names = next(iter(blocks.values())).GetFieldData().GetAbstractArray("step_name")
    return {
        "name": names.GetValue(0),
        "cells": {name: block.GetNumberOfCells() for name, block in blocks.items()},
        "bounds": source.GetDataInformation().GetBounds(),
        "components": {
            array.GetName(): [
                array.GetComponentName(k) for k in range(array.GetNumberOfComponents())
            ]
            for array in [*source.PointData, *source.CellData]
        },
    }


def main(series: str, picture: str, array: str = "failure_index") -> None:
    run = simple.OpenDataFile(series)
    run.UpdatePipeline()
    warped = simple.WarpByVector(Input=run)
    times = run.TimestepValues
    steps = [describe(warped, time) for time in times]
    warped.UpdatePipeline(0)
    view = simple.CreateRenderView(
        ViewSize=[1000, 420], Background=[1, 1, 1], UseColorPaletteForBackground=0
    )
    view.OrientationAxesVisibility = 0
    shown = simple.Show(warped, view)
    simple.ColorBy(shown, ("CELLS", array))
    shown.SetScalarBarVisibility(view, True)
    bar = simple.GetScalarBar(shown.LookupTable, view)
    bar.TitleColor = bar.LabelColor = [0, 0, 0]
    bar.ScalarBarLength, bar.RangeLabelFormat = 0.7, "%.2f"
    view.CameraPosition, view.CameraViewUp = [-0.6, -1, 0.7], [0, 0, 1]
    view.CameraFocalPoint = [0, 0, 0]
    view.ResetCamera(True)
    simple.SaveScreenshot(picture, view)
    json.dump(steps, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
