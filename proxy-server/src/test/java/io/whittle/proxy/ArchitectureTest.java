package io.whittle.proxy;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(
              location ->
                  !location.matches(Pattern.compile(".*/target/(\\w+/)?test(-classes)?/.*")))
          .importPackages("io.whittle");

  @Test
  void eachModuleUsesOnlyThoseBelowIt() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("config")
        .definedBy("io.whittle.config..")
        .layer("cache")
        .definedBy("io.whittle.cache..")
        .layer("transcoder")
        .definedBy("io.whittle.transcoder..")
        .layer("placement")
        .definedBy("io.whittle.placement..")
        .layer("simulator")
        .definedBy("io.whittle.simulator..")
        .layer("proxy")
        .definedBy("io.whittle.proxy..")
        .whereLayer("config")
        .mayNotAccessAnyLayer()
        .whereLayer("cache")
        .mayOnlyAccessLayers("config")
        .whereLayer("transcoder")
        .mayOnlyAccessLayers("config")
        .whereLayer("placement")
        .mayOnlyAccessLayers("config")
        .whereLayer("simulator")
        .mayOnlyAccessLayers("config", "cache", "placement")
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("io.whittle.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void theCacheRulesAndThePoliciesDoNoInputOrOutput() {
    noClasses()
        .that()
        .resideInAnyPackage("io.whittle.cache.http", "io.whittle.cache.policy")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.nio.file..", "java.nio.channels..", "io.netty..", "io.whittle.cache.store")
        .check(PRODUCT);
  }

  @Test
  void onlyTheTranscoderTouchesFfmpegAndItKnowsNoHttp() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.whittle.transcoder..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.bytedeco..")
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage("io.whittle.transcoder..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.netty..", "java.net.http..")
        .check(PRODUCT);
  }
}
