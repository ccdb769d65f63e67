// Builds the atlas of the images in a folder, with the consensus of their labels.
// Argument: "folder of images|folder of labels|output folder". Without one, the macro asks.
paths = split(getArgument(), "|");
if (paths.length != 3)
    paths = newArray(getDir("Images"), getDir("Labels"), getDir("Output"));

run("DiffeoJ Build Atlas", "images=[" + paths[0] + "] labels=[" + paths[1] + "] out=[" + paths[2] + "]");
