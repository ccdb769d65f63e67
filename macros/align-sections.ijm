// Lines up serial sections, and saves a view of them from the side.
// Argument: "stack or folder of sections|output folder". Without one, the macro asks.
paths = split(getArgument(), "|");
if (paths.length != 2)
    paths = newArray(File.openDialog("Sections"), getDir("Output"));

setBatchMode(true);
run("DiffeoJ Align Sections", "input=[" + paths[0] + "] out=[" + paths[1] + "]");
open(paths[1] + "/deformed.tif");
run("Reslice [/]...", "start=Top avoid");
saveAs("Tiff", paths[1] + "/resliced.tif");
