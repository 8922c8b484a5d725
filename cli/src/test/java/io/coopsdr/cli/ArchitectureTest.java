package io.coopsdr.cli;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.coopsdr.phy.Schemes;
import io.coopsdr.phy.scheme.Scheme;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/** The layout's rules on who may use whom. */
class ArchitectureTest {
  private static final String STAGES = "io.coopsdr.phy.air.internal.";
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.coopsdr");

  private static final String COMMON = "common/phy common/radio common/node";
  private static final String PROGRAMS = COMMON + " tx relay-node rx emulator";
  private static final Map<String, String> MAY_USE =
      Map.ofEntries(
          entry("common/phy", ""),
          entry("common/radio", "common/phy"),
          entry("common/node", "common/phy common/radio"),
          entry("tx", COMMON),
          entry("relay-node", COMMON),
          entry("rx", COMMON),
          entry("emulator", COMMON),
          entry("lab", "common/phy"),
          entry("tools/launcher", PROGRAMS),
          entry("tools/dashboard", COMMON),
          entry("tools/experiments", COMMON + " lab tools/launcher"),
          entry("tools/diagnosis", COMMON),
          entry(
              "cli",
              PROGRAMS + " lab tools/launcher tools/dashboard tools/experiments tools/diagnosis"));

  @Test
  void modulesUseOnlyThoseBelowThem() {
    var layers = layeredArchitecture().consideringOnlyDependenciesInLayers();
    for (String module : MAY_USE.keySet()) {
      layers = layers.layer(module).definedBy(describe("in " + module, type -> isIn(module, type)));
    }
    for (var rule : MAY_USE.entrySet()) {
      var layer = layers.whereLayer(rule.getKey());
      layers =
          rule.getValue().isEmpty()
              ? layer.mayNotAccessAnyLayer()
              : layer.mayOnlyAccessLayers(rule.getValue().split(" ", -1));
    }
    layers.check(PRODUCT);
  }

  /** A package does not tell, since a released type keeps its name when it changes module. */
  private static boolean isIn(String module, JavaClass type) {
    String file = type.getName().replaceFirst("\\$.*", "").replace('.', '/') + ".java";
    return Files.exists(Path.of("..", module, "src/main/java", file));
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
          .should()
          .dependOnClassesThat()
          .resideInAPackage(home)
          .check(PRODUCT);
    }
  }

  @Test
  void aStageOfTheDestinationUsesOnlyThoseBeforeIt() {
    String[] stages = {"frame", "residual", "acquire", "track", "decode"};
    for (int later = 1; later < stages.length; later++) {
      for (int earlier = 0; earlier < later; earlier++) {
        noClasses()
            .that()
            .resideInAPackage(STAGES + stages[earlier])
            .should()
            .dependOnClassesThat()
            .resideInAPackage(STAGES + stages[later])
            .check(PRODUCT);
      }
    }
  }

  /** The two callers each keep the record of what is subtracted for their part of a burst. */
  @Test
  void oneClassSubtractsFromTheStream() {
    classes()
        .that()
        .haveFullyQualifiedName(STAGES + "residual.Timeline")
        .should()
        .onlyHaveDependentClassesThat()
        .haveNameMatching(".*\\.(Residual|Timeline)")
        .check(PRODUCT);
    methods()
        .that()
        .areDeclaredIn(STAGES + "residual.Residual")
        .and()
        .haveNameMatching("subtract|restore")
        .should()
        .onlyBeCalled()
        .byClassesThat(nameMatching(".*\\.(Burst|BurstChannel)"))
        .check(PRODUCT);
  }

  @Test
  void onlyTheSimulatorReachesTheTrueParameters() {
    classes()
        .that()
        .haveNameMatching(".*\\.air\\.TrueChannels?")
        .should()
        .onlyHaveDependentClassesThat()
        .haveNameMatching(".*\\.air\\.(AirModel|TrueChannels?)")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage(STAGES + ".")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.coopsdr.phy.channel")
        .check(PRODUCT);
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
