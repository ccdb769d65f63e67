// Puts the rounds of staining in a folder into one OME-TIFF, registered on their DAPI.
// Argument: "folder of rounds|output folder". Without one, the macro asks.
paths = split(getArgument(), "|");
if (paths.length != 2)
    paths = newArray(getDir("Rounds"), getDir("Output"));

run("DiffeoJ Merge Rounds", "images=[" + paths[0] + "] channel=DAPI out=[" + paths[1] + "]");
