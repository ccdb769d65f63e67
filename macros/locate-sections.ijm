// Places sections in a labelled volume, and measures the area and the signal of each region.
// Argument: "sections|volume|its labels|table of names|output folder". Without one, the macro asks.
paths = split(getArgument(), "|");
if (paths.length != 5)
    paths = newArray(File.openDialog("Sections"), File.openDialog("Volume"), File.openDialog("Labels"),
        File.openDialog("Names"), getDir("Output"));

run("DiffeoJ Locate Sections", "sections=[" + paths[0] + "] atlas=[" + paths[1] + "] labels=[" + paths[2]
    + "] names=[" + paths[3] + "] out=[" + paths[4] + "]");
run("DiffeoJ Measure", "transform=[" + paths[4] + "] out=[" + paths[4] + "]");
