// Registers one image file onto another, and saves the deformed template and its Jacobian.
// Argument: "reference|template|output folder". Without one, the macro asks.

paths = split(getArgument(), "|");
if (paths.length != 3)
    paths = newArray(File.openDialog("Reference"), File.openDialog("Template"), getDir("Output"));

setBatchMode(true);
open(paths[0]);
rename("reference");
open(paths[1]);
rename("template");

run("DiffeoJ Register", "reference=reference template=template");

selectImage("template jacobian");
if (nSlices > 1)
    Stack.getStatistics(count, mean, min, max);
else
    getStatistics(area, mean, min, max);
print("Jacobian from " + d2s(min, 2) + " to " + d2s(max, 2));
saveAs("Tiff", paths[2] + "/jacobian.tif");
selectImage("template deformed");
saveAs("Tiff", paths[2] + "/deformed.tif");
