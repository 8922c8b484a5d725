package io.coopsdr.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.Scheme;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/** The layout's rules on who may use whom. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.coopsdr");

  @Test
  void modulesUseOnlyThoseBelowThem() {
    var layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
    for (String name : "phy radio node tx relay rx emulator lab cli".split(" ", -1)) {
      layers = layers.layer(name).definedBy("io.coopsdr." + name + "..");
    }
    for (String program : new String[] {"tx", "relay", "rx", "emulator"}) {
      layers = layers.whereLayer(program).mayOnlyAccessLayers("phy", "radio", "node");
    }
    layers
        .whereLayer("phy")
        .mayNotAccessAnyLayer()
        .whereLayer("radio")
        .mayOnlyAccessLayers("phy")
        .whereLayer("node")
        .mayOnlyAccessLayers("phy", "radio")
        .whereLayer("lab")
        .mayOnlyAccessLayers("phy")
        .check(PRODUCT);
  }

  @Test
  void thePhysicalLayerHasNoInputOutputNoThreadsAndOneLibrary() {
    classes()
        .that()
        .resideInAPackage("io.coopsdr.phy..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "",
            "io.coopsdr.phy..",
            "com.sun.management",
            "java.lang..",
            "java.math",
            "java.nio",
            "java.util..",
            "jdk.incubator.vector",
            "org.hipparchus..",
            "org.jspecify..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage("io.coopsdr.phy..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("java\\.lang\\.Thread|java\\.util\\.concurrent\\.(Executor|ForkJoin).*")
        .check(PRODUCT);
  }

  @Test
  void theModemKnowsSchemesOnlyThroughTheRegister() {
    for (Scheme scheme : Schemes.all()) {
      String home = scheme.getClass().getPackageName();
      noClasses()
          .that()
          // The code search is about one scheme's codes, and the benchmarks time its kernels.
          .resideOutsideOfPackages(home, "..codes..", "..bench..")
          .and()
          .doNotHaveFullyQualifiedName(Schemes.class.getName())
          .should()
          .dependOnClassesThat()
          .resideInAPackage(home)
          .check(PRODUCT);
    }
  }

  @Test
  void noNodeSeesTheEmulatorsScene() {
    noClasses()
        .that()
        .resideInAnyPackage("io.coopsdr.tx..", "io.coopsdr.relay..", "io.coopsdr.rx..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.coopsdr.node.scene..")
        .check(PRODUCT);
  }

  @Test
  void everyPackageDeclaresItsNullness() {
    assertThat(PRODUCT.stream().map(JavaClass::getPackage).distinct())
        .filteredOn(found -> !found.isAnnotatedWith(NullMarked.class))
        .isEmpty();
  }
}
