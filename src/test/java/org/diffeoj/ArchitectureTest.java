package org.diffeoj;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.members;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.diffeoj.settings.Settings;
import org.diffeoj.transform.Chain;
import org.diffeoj.transform.Transform;
import org.junit.jupiter.api.Test;
import org.scijava.command.Command;

class ArchitectureTest {
  /** From the bottom up. A package may use those of earlier rows, and no other. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("parallel", "kernel", "text", "files"),
          List.of("grid", "settings", "space"),
          List.of("fft", "interpolation", "krylov"),
          List.of("transport"),
          List.of("solver"),
          List.of("solver.paper", "solver.pointwise"),
          List.of("transform"),
          List.of("map.field", "map.pixels"),
          List.of("map"),
          List.of("engine"),
          List.of("engine.pyramid"),
          List.of("engine.prepare"),
          List.of("engine.similarity"),
          List.of("engine.prealign"),
          List.of("engine.solve"),
          List.of("engine.select", "engine.quality"),
          List.of("register"),
          List.of("imagej"),
          List.of("imagej.roi", "io.format", "io.table"),
          List.of(
              "io.tiff", "io.nifti", "io.raw", "io.zarr", "io.dicom", "io.hdf5", "io.bioformats"),
          List.of("io"),
          List.of("io.exchange", "options", "view"),
          List.of("job"),
          List.of("workflow.pair"),
          List.of("workflow.blocks"),
          List.of("workflow.review"),
          List.of("workflow.measure", "workflow.batch", "workflow.series"),
          List.of("workflow.sections", "workflow.merge", "workflow.atlas", "workflow.locate"),
          List.of("command"),
          List.of("fiji.review"),
          List.of("cli", "fiji"),
          List.of("spark", "python", "fiji.entry"));

  private static final JavaClasses PRODUCT = new ClassFileImporter().importPath("target/classes");

  @Test
  void everyPackageHasALayer() {
    Set<String> packages =
        PRODUCT.stream()
            .map(JavaClass::getPackageName)
            .filter(name -> !name.equals("org.diffeoj"))
            .collect(Collectors.toSet());

    assertThat(packages).isNotEmpty().isSubsetOf(packagesOf(LAYERS));
  }

  @Test
  void packagesUseOnlyLowerLayers() {
    for (int layer = 0; layer < LAYERS.size(); layer++) {
      for (String own : packagesOf(LAYERS.subList(layer, layer + 1))) {
        String[] forbidden =
            packagesOf(LAYERS.subList(layer, LAYERS.size())).stream()
                .filter(other -> !other.equals(own))
                .toArray(String[]::new);

        forbid(List.of(own), forbidden);
      }
    }
  }

  @Test
  void noPackagesFormACircle() {
    slices().matching("org.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void theJavaApiNeedsNoImageJ() {
    forbid(upTo("register"), "ij..", "org.scijava..", "java.awt..");
  }

  @Test
  void theSolverKnowsNothingOfImgLib2() {
    forbid(upTo("solver.paper"), "net.imglib2..");
  }

  @Test
  void publicPackagesHoldNoInternalClass() {
    assertThat(PRODUCT)
        .filteredOn(type -> CompatibilityTest.API_PACKAGES.contains(type.getPackageName()))
        .isNotEmpty()
        .noneMatch(type -> type.isAnnotatedWith(Internal.class));
  }

  @Test
  void transformsAndChainsShowOnlyTheirApi() {
    members()
        .that()
        .areDeclaredInClassesThat()
        .belongToAnyOf(Transform.class, Chain.class)
        .and()
        .arePublic()
        .should()
        .notBeAnnotatedWith(Internal.class)
        .check(PRODUCT);
  }

  @Test
  void theCommandPackageHoldsOnlyCommands() {
    classes()
        .that()
        .resideInAPackage("org.diffeoj.command")
        .and()
        .areTopLevelClasses()
        .and()
        .doNotHaveSimpleName("package-info")
        .should()
        .beAssignableTo(Command.class)
        .check(PRODUCT);
  }

  @Test
  void onlyTheDefaultsAndTheProtocolAskForThePreset() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.(Setting|Protocol)")
        .should()
        .callMethod(Settings.class, "preset")
        .check(PRODUCT);
  }

  /** A renamed kernel would lose its compiler flag in silence. */
  @Test
  void theLaunchersFlagsNameClassesThatExist() throws IOException {
    String flags = Files.readString(Path.of("src/main/launcher/short-run.options"));

    assertThat(Pattern.compile("(org\\.diffeoj[\\w.]+\\w)::").matcher(flags).results())
        .isNotEmpty()
        .allMatch(name -> PRODUCT.contain(name.group(1)));
  }

  @Test
  void onlyTheBridgeOpensWindows() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.diffeoj.fiji")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("ij\\..*(Dialog|ImageWindow|TextWindow)")
        .check(PRODUCT);
  }

  private static void forbid(List<String> packages, String... forbidden) {
    noClasses()
        .that()
        .resideInAnyPackage(packages.toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(forbidden)
        .allowEmptyShould(true)
        .check(PRODUCT);
  }

  private static List<String> upTo(String top) {
    return packagesOf(
        LAYERS.subList(0, LAYERS.stream().map(row -> row.get(0)).toList().indexOf(top) + 1));
  }

  private static List<String> packagesOf(List<List<String>> layers) {
    return layers.stream().flatMap(List::stream).map(name -> "org.diffeoj." + name).toList();
  }
}
