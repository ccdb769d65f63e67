// Registers a specimen onto an atlas, and measures its volume and signal in each named region.
// Argument: "atlas|specimen|the atlas's labels|table of names|output folder". Without one, the macro asks.
paths = split(getArgument(), "|");
if (paths.length != 5)
    paths = newArray(File.openDialog("Atlas"), File.openDialog("Specimen"), File.openDialog("Labels"),
        File.openDialog("Names"), getDir("Output"));

setBatchMode(true);
titles = newArray("atlas", "specimen", "labels");
for (i = 0; i < titles.length; i++) {
    open(paths[i]);
    rename(titles[i]);
}
run("DiffeoJ Register", "reference=atlas template=specimen");
run("DiffeoJ Measure", "labels=labels intensity=specimen names=[" + paths[3] + "] table_only out=[" + paths[4] + "]");
