// From scans to one table of sizes and cell counts per region, as docs/study.md explains.
// Argument: "scans|their labels|their cells|table of names|output folder". Without one, the macro asks.
// The first three are folders, whose files have the same names but for the extension.
paths = split(getArgument(), "|");
if (paths.length != 5)
    paths = newArray(getDir("Scans"), getDir("Labels"), getDir("Cells"), File.openDialog("Names"), getDir("Output"));
atlas = paths[4] + "/atlas";

run("DiffeoJ Build Atlas", "images=[" + paths[0] + "] labels=[" + paths[1] + "] guided out=[" + atlas + "]");

study = "";
files = Array.sort(getFileList(paths[2]));
for (i = 0; i < files.length; i++) {
    name = File.getNameWithoutExtension(files[i]);
    out = paths[4] + "/" + name;
    run("DiffeoJ Measure", "transform=[" + atlas + "] from=[" + name + "] labels=[" + atlas + "/labels.tif] names=["
        + paths[3] + "] points=[" + paths[2] + "/" + files[i] + "] table_only out=[" + out + "]");
    rows = split(File.openAsString(out + "/regions.csv"), "\n");
    if (study == "")
        study = "scan," + rows[0] + "\n";
    for (r = 1; r < rows.length; r++)
        study += "\"" + name + "\"," + rows[r] + "\n";
}
File.saveString(study, paths[4] + "/study.csv");
