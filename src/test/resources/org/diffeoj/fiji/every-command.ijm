// Runs every command once. The argument is an empty folder.
folder = getArgument() + "/";

function expect(condition, what) {
    if (!condition)
        exit("Missing: " + what);
}

run("DiffeoJ Open Samples");
pair = "reference=tissue-reference.tif template=tissue-template.tif";

run("DiffeoJ Register", pair + " reduction=4 plot");
selectImage("tissue-template jacobian");

count = nImages;
run("DiffeoJ Apply", "image=tissue-reference.tif inverse");
expect((nImages == count + 1), "the applied image");

run("DiffeoJ Check", pair + " view=overlay");
expect((nImages == count + 2), "the overlay");

newImage("labels", "8-bit black", 288, 240, 1);
setVoxelSize(0.5, 0.5, 1, "micron");
makeRectangle(100, 100, 40, 40);
run("Set...", "value=3");
run("Select None");
run("DiffeoJ Measure", "labels=labels table_only");
expect((nResults > 0), "the table of regions");

run("Clear Results");
run("DiffeoJ Compare", "labels_a=labels labels_b=labels");
expect((nResults > 0), "the table of scores");

run("DiffeoJ Export", "format=itk out=[" + folder + "field.nii.gz]");
expect(File.exists(folder + "field.nii.gz"), "the exported field");

run("DiffeoJ Import", "file=[" + folder + "field.nii.gz] " + pair + " out=[" + folder + "in.diffeoj]");
expect(File.exists(folder + "in.diffeoj"), "the imported transform");

run("DiffeoJ Register", "reference=tissue-reference.tif template=tissue-template.tif reduction=4");
run("DiffeoJ Refine", "ignore=100,100,20 smoothness=2");
run("DiffeoJ Save Transform", "out=[" + folder + "refined]");
expect(File.exists(folder + "refined/transform.diffeoj"), "the refined transform");

File.makeDirectory(folder + "group");
titles = newArray("tissue-reference.tif", "tissue-template.tif");
for (i = 0; i < 2; i++) {
    selectImage(titles[i]);
    save(folder + "group/" + i + ".tif");
}
run("DiffeoJ Register Large Images", "reference=[" + folder + "group/0.tif] template=[" + folder + "group/1.tif] reduction=4 out=[" + folder + "large]");
selectImage("1 deformed, small");
group = "[" + folder + "group] reduction=4";
run("DiffeoJ Align Sections", "input=" + group);
selectImage("sections deformed");
run("DiffeoJ Merge Rounds", "images=" + group + " out=[" + folder + "merged]");
run("DiffeoJ Build Atlas", "images=" + group + " out=[" + folder + "atlas]");
expect(File.exists(folder + "merged/merged.ome.tif"), "the merged rounds");
expect(File.exists(folder + "atlas/atlas.tif"), "the atlas");
run("DiffeoJ Review", "folder=[" + folder + "merged] corrections=[2 smoothness=2]");
expect((indexOf(File.openAsString(folder + "merged/diffeoj.json"), "smoothness") > 0), "the correction");

selectImage("labels");
save(folder + "labels.tif");
run("DiffeoJ Segment", "image=tissue-reference.tif atlas=[" + folder + "group/1.tif] labels=[" + folder + "labels.tif] reduction=4 out=[" + folder + "segmented]");
expect(File.exists(folder + "segmented/labels.tif"), "the voted labels");

run("DiffeoJ Open 3D Samples");
selectImage("volume-template.tif");
save(folder + "volume.tif");
run("Duplicate...", "title=cut duplicate range=14-14");
save(folder + "cut.tif");
run("DiffeoJ Locate Sections", "sections=[" + folder + "cut.tif] atlas=[" + folder + "volume.tif] plane=xy out=[" + folder + "located]");
expect(File.exists(folder + "located/planes.csv"), "the planes");

run("DiffeoJ Open Sample Series");
run("DiffeoJ Register Series", "stack=series.tif reduction=4");
selectImage("series deformed");

// The paper's preset on a prime size needs the bundled Fourier library.
newImage("prime", "8-bit ramp", 37, 31, 1);
save(folder + "prime.tif");
run("Translate...", "x=1 y=1 interpolation=None");
save(folder + "moved.tif");
File.saveString("name,reference,template\nfirst,prime.tif,moved.tif\n", folder + "pairs.csv");
run("DiffeoJ Batch",
    "pairs=[" + folder + "pairs.csv] out=[" + folder + "batch] preset=paper max_iterations=1");
expect(File.exists(folder + "batch/first/report.json"), "the batch's report");

print("all done");
