// Carries ROIs from one stain onto another, and saves an overlay by which to judge the match.
// Argument: "stain without ROIs|stain with ROIs|ROI set|output folder". Without one, the macro asks.

paths = split(getArgument(), "|");
if (paths.length != 4)
    paths = newArray(File.openDialog("Stain without ROIs"), File.openDialog("Stain with ROIs"),
        File.openDialog("ROI set"), getDir("Output"));
folder = paths[3];

setBatchMode(true);
open(paths[0]);
rename("target");
open(paths[1]);
rename("source");

// The next two commands name no transform, so they use this one.
run("DiffeoJ Register", "reference=target template=source");
run("DiffeoJ Apply", "input=[" + paths[2] + "] out=[" + folder + "/rois.zip]");
run("DiffeoJ Check", "reference=target template=source view=overlay out=[" + folder + "]");
print("Saved rois.zip and overlay.tif.");
