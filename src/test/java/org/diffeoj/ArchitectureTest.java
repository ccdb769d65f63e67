package org.diffeoj;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** From the bottom up. A package may use those of earlier rows, and no other. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("grid", "settings"),
          List.of("krylov"),
          List.of("transport"),
          List.of("solver"),
          List.of("transform"),
          List.of("register"),
          List.of("io"),
          List.of("view"),
          List.of("command"),
          List.of("cli", "fiji"));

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
  void theJavaApiNeedsNoImageJ() {
    forbid(upTo("register"), "ij..", "org.scijava..", "java.awt..");
  }

  @Test
  void theSolverKnowsNothingOfImgLib2() {
    forbid(upTo("solver"), "net.imglib2..");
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
    return packagesOf(LAYERS.subList(0, LAYERS.indexOf(List.of(top)) + 1));
  }

  private static List<String> packagesOf(List<List<String>> layers) {
    return layers.stream().flatMap(List::stream).map(name -> "org.diffeoj." + name).toList();
  }
}
