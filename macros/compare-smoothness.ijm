// Registers the samples loosely, as usual and stiffly, and tabulates how far each changes areas.

setBatchMode(true);
run("DiffeoJ Open Samples");
run("Clear Results");

factors = newArray(0.2, 1, 25);
for (i = 0; i < factors.length; i++) {
    run("DiffeoJ Register",
        "reference=tissue-reference.tif template=tissue-template.tif smoothness=" + factors[i]);
    selectImage("tissue-template jacobian");
    getStatistics(area, mean, min, max);
    setResult("Smoothness", i, factors[i]);
    setResult("Smallest Jacobian", i, min);
    setResult("Largest Jacobian", i, max);
    print("Smoothness " + factors[i] + ": Jacobian from " + d2s(min, 3) + " to " + d2s(max, 3));
    close("tissue-template *");
}
updateResults();
