// Brings an atlas's labels onto a volume, and tabulates the size and strain of each region.
// Argument: "volume|atlas image|atlas labels|output folder". Without one, the macro asks.

paths = split(getArgument(), "|");
if (paths.length != 4)
    paths = newArray(File.openDialog("Volume"), File.openDialog("Atlas image"),
        File.openDialog("Atlas labels"), getDir("Output"));
folder = paths[3];

setBatchMode(true);
open(paths[0]);
rename("volume");
open(paths[1]);
rename("atlas");
open(paths[2]);
rename("labels");

// The next two commands name no transform, so they use this one.
run("DiffeoJ Register", "reference=volume template=atlas");
run("DiffeoJ Apply", "image=labels interpolation=labels");
run("DiffeoJ Measure", "labels=[labels deformed] table_only out=[" + folder + "]");

selectImage("labels deformed");
saveAs("Tiff", folder + "/labels.tif");
print("Saved labels.tif and regions.csv. A jacobian above 1 means larger in the atlas.");
