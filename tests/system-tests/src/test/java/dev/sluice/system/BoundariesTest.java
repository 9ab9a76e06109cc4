package dev.sluice.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import dev.sluice.testkit.Deployment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BoundariesTest {
    private static final Map<String, List<String>> MAY_USE = Map.ofEntries(
            Map.entry("policy-events", List.of()),
            Map.entry("policy-engine", List.of("policy-events")),
            Map.entry("libs/service-kit", List.of("policy-events")),
            Map.entry("libs/outbox", List.of("policy-events", "libs/service-kit")),
            Map.entry("libs/policy-store", List.of("policy-events", "libs/service-kit", "libs/outbox")),
            Map.entry(
                    "tolerance-service",
                    List.of("policy-events", "libs/service-kit", "libs/outbox", "libs/policy-store")),
            Map.entry(
                    "domain-spam-service",
                    List.of("policy-events", "libs/service-kit", "libs/outbox", "libs/policy-store")),
            Map.entry(
                    "spamassassin-service",
                    List.of("policy-events", "libs/service-kit", "libs/outbox", "libs/policy-store")),
            Map.entry(
                    "projection-service",
                    List.of("policy-events", "policy-engine", "libs/service-kit", "libs/outbox", "libs/mail")),
            Map.entry("trace-service", List.of("policy-events", "libs/service-kit", "libs/mail")),
            Map.entry("libs/port-guard", List.of()),
            Map.entry("libs/mail", List.of("policy-events")),
            Map.entry("tools/mail-host", List.of("policy-events", "policy-engine", "libs/mail")),
            Map.entry(
                    "edge-node",
                    List.of("policy-events", "policy-engine", "libs/port-guard", "libs/mail", "tools/mail-host")),
            Map.entry("tools/launcher", List.of("policy-events", "libs/port-guard")),
            Map.entry("tools/command-kit", List.of("policy-events", "libs/api-client", "tools/launcher")),
            Map.entry("tools/importers", List.of("policy-events", "tools/command-kit")),
            Map.entry(
                    "tools/cli",
                    List.of(
                            "policy-events",
                            "libs/api-client",
                            "tools/launcher",
                            "tools/command-kit",
                            "tools/importers")),
            Map.entry("deploy/package", List.of("tools/launcher")),
            Map.entry("tests/test-kit", List.of("policy-events", "tools/launcher")));
    private static final Map<String, JavaClasses> IMPORTED = new HashMap<>();

    static Set<String> modules() {
        return MAY_USE.keySet();
    }

    @Test
    void everyModuleHasARule() throws IOException {
        List<String> built = Pattern.compile("<module>(.+)</module>")
                .matcher(Files.readString(Deployment.ROOT.resolve("pom.xml")))
                .results()
                .map(module -> module.group(1))
                .filter(module -> !List.of("libs/api-client", "tools/console", "tests/system-tests", "system-tests")
                        .contains(module))
                .toList();
        assertThat(modules()).containsExactlyInAnyOrderElementsOf(built);
    }

    @ParameterizedTest
    @MethodSource("modules")
    void aModuleUsesOnlyTheModulesThatItMay(String module) {
        List<String> allowed = new ArrayList<>(MAY_USE.get(module));
        allowed.add(module);
        DescribedPredicate<JavaClass> foreign = DescribedPredicate.describe(
                "of Sluice, outside " + allowed,
                type -> type.getPackageName().startsWith("dev.sluice")
                        && allowed.stream()
                                .noneMatch(other -> classesOf(other)
                                        .contain(type.getBaseComponentType().getName())));
        noClasses().should().dependOnClassesThat(foreign).check(classesOf(module));
    }

    /** All but policy-events, whose public classes cannot move to other packages. */
    static Stream<String> modulesWithLayeredPackages() {
        return modules().stream().filter(module -> !module.equals("policy-events"));
    }

    @ParameterizedTest
    @MethodSource("modulesWithLayeredPackages")
    void noPackagesImportEachOtherInACircle(String module) {
        slices().matching("dev.sluice.(**)").should().beFreeOfCycles().check(classesOf(module));
    }

    @Test
    void noScriptsOfTheConsoleImportEachOtherInACircle() throws IOException {
        assertNoCircle(
                Deployment.ROOT.resolve("tools/console/src/main/web/console/main.js"), List.of(), new HashSet<>());
    }

    private static void assertNoCircle(Path script, List<Path> importers, Set<Path> seen) throws IOException {
        assertThat(importers).doesNotContain(script);
        if (seen.add(script)) {
            List<Path> chain =
                    Stream.concat(importers.stream(), Stream.of(script)).toList();
            Matcher imported = Pattern.compile("from '(\\.[^']+)'").matcher(Files.readString(script));
            while (imported.find()) {
                assertNoCircle(script.resolveSibling(imported.group(1)).normalize(), chain, seen);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"policy-events", "policy-engine"})
    void theLibrariesArePlainJavaWithNoInputOrOutput(String module) {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io.quarkus..",
                        "io.vertx..",
                        "io.smallrye..",
                        "jakarta..",
                        "org.apache.kafka..",
                        "java.sql..",
                        "java.nio.file..",
                        "java.nio.channels..",
                        "java.net.http..")
                .check(classesOf(module));
    }

    @Test
    void anEdgeNodeHasNoDatabase() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.sql..", "org.postgresql..", "org.hibernate..", "io.vertx..sqlclient..")
                .check(classesOf("edge-node"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"tolerance-service", "domain-spam-service", "spamassassin-service", "projection-service"})
    void aServiceWritesToKafkaOnlyThroughItsOutbox(String module) {
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "org\\.apache\\.kafka\\.clients\\.producer\\..*|.*\\.messaging\\..*(Emitter|Outgoing)")
                .check(classesOf(module));
    }

    @Test
    void eachSystemTestSaysWhatMayRunBesideIt() {
        ArchRuleDefinition.classes()
                .that()
                .haveSimpleNameEndingWith("IT")
                .should()
                .beAnnotatedWith(ResourceLock.class)
                .orShould()
                .beAnnotatedWith(Isolated.class)
                .check(new ClassFileImporter().importPackagesOf(Lanes.class));
    }

    private static JavaClasses classesOf(String module) {
        return IMPORTED.computeIfAbsent(
                module,
                unused -> new ClassFileImporter().importPath(Deployment.ROOT.resolve(module + "/target/classes")));
    }
}
