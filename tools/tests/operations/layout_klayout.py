"""Run by KLayout. Prints the merged area of each layer of `first`, and that of its XOR with `second`."""

import json

import pya


def merged_layers(path):
    layout = pya.Layout()
    layout.read(path)
    top = max(layout.top_cells(), key=lambda cell: cell.bbox().area())
    layers = {}
    for index in layout.layer_indexes():
        info = layout.get_info(index)
        layers[f"{info.layer}/{info.datatype}"] = pya.Region(top.begin_shapes_rec(index)).merged()
    return layers


# `first` and `second` come from -rd on the command line.
these, those = merged_layers(first), merged_layers(second)
print(json.dumps({name: [each.area(), (each ^ those[name]).area()] for name, each in these.items()}))
