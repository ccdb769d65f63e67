// Steadies a movie, and measures how the tissue is strained in each frame.
// Argument: "movie|output folder". Without one, the macro asks.
paths = split(getArgument(), "|");
if (paths.length != 2)
    paths = newArray(File.openDialog("Movie"), getDir("Output"));

setBatchMode(true);
open(paths[0]);
rename("movie");
run("DiffeoJ Register Series", "stack=movie out=[" + paths[1] + "]");
run("DiffeoJ Measure", "transform=[" + paths[1] + "] intensity=movie out=[" + paths[1] + "]");
