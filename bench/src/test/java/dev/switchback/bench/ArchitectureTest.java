package dev.switchback.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds every module to the {@link LayoutRule}s. It is in this module because only this one sees all the others. */
class ArchitectureTest {
    private static final List<String> FOLDERS =
            List.of("forwarding", "control", "planner", "testbed/router", "testbed", "bench");
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.switchback");

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void theProductKeeps(LayoutRule rule) {
        rule.rule().check(PRODUCT);
    }

    @Test
    void theRulesSeeEveryModule() {
        assertThat(PRODUCT.stream()
                        .map(type -> LayoutRule.moduleOf(type.getPackageName()))
                        .distinct())
                .containsExactlyInAnyOrder("forwarding", "control", "planner", "router", "testbed", "bench");
    }

    /** The rules know a class's module by its package. This makes that true, so no package spans two jars. */
    @Test
    void everySourceFileIsInTheModuleOfItsPackage() throws IOException {
        for (String module : FOLDERS) {
            for (Path file : sources(module)) {
                String name = sourceRoot(module).relativize(file.getParent()).toString();
                assertThat(LayoutRule.moduleOf(name.replaceAll("[/\\\\]", ".")))
                        .as("the module of %s", file)
                        .isEqualTo(Path.of(module).getFileName().toString());
            }
        }
    }

    @Test
    void noSchemeIsNamedInARouter() throws IOException {
        Pattern names = Pattern.compile(Schemes.all().stream()
                .map(scheme -> Pattern.quote(scheme.name()))
                .collect(Collectors.joining("|", "(?i)\\b(", "|suchara|rbpc)\\b")));
        assertThat("if (scheme.equals(\"ti-lfa\"))").containsPattern(names);
        for (String module : List.of("forwarding", "control", "testbed/router")) {
            for (Path file : sources(module)) {
                assertThat(names.matcher(Files.readString(file)).results().map(MatchResult::group))
                        .as("in %s", file)
                        .isEmpty();
            }
        }
    }

    /** Each row is a rule, a package of ours, and a package or class that the rule forbids it to use. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            INTERNALS_ARE_PRIVATE,          bench,                   dev.switchback.forwarding.table.internal
            INTERNALS_ARE_PRIVATE,          planner,                 dev.switchback.control.plan.internal
            INTERNALS_ARE_PRIVATE,          testbed,                 dev.switchback.planner.graph.internal
            INTERNALS_ARE_PRIVATE,          bench,                   dev.switchback.testbed.internal.fault
            INTERNALS_ARE_PRIVATE,          testbed.replay,          dev.switchback.control.bfd.internal
            ENGINE_NEEDS_ONLY_AGRONA,       forwarding,              org.jctools.queues
            ROUTER_IS_LEAN,                 router,                  dev.switchback.planner
            ROUTER_IS_LEAN,                 testbed.replay,          dev.switchback.testbed.emulation
            ROUTER_IS_LEAN,                 control,                 org.jgrapht
            ONLY_LP_USES_A_SOLVER,          planner.scheme,          com.google.ortools.linearsolver
            ONLY_THE_STORE_USES_CHRONICLE,  router,                  net.openhft.chronicle.map
            CONTROL_RUNS_WITHOUT_CSV,       control.config,          dev.switchback.control.internal.csv
            CONTROL_RUNS_WITHOUT_CSV,       control.internal.io,     org.apache.commons.io
            PLANNER_SEES_ONLY_THE_PLAN,     planner,                 dev.switchback.control.bfd
            SCHEMES_MAKE_NO_TABLES,         planner.scheme.internal, dev.switchback.control.plan.IlmEntry
            ONLY_COMMANDS_USE_COMMANDS,     testbed.sweep,           dev.switchback.testbed.cli
            ONLY_COMMANDS_USE_COMMANDS,     bench.suite,             picocli
            """)
    void aRuleFailsOnAForbiddenUse(LayoutRule rule, String user, String used) throws IOException {
        String target = used.matches(".*\\.[A-Z]\\w*") ? used : used + ".Used";
        JavaClasses offender = compile(source("dev.switchback." + user + ".User", target), source(target, "Object"));

        assertThat(rule.rule()
                        .allowEmptyShould(true)
                        .evaluate(offender)
                        .getFailureReport()
                        .getDetails())
                .anyMatch(violation -> violation.contains(target));
    }

    @Test
    void theRuleOnCyclesFailsOnACycle() throws IOException {
        String one = "dev.switchback.bench.one.One";
        String two = "dev.switchback.bench.two.Two";

        assertThat(LayoutRule.NO_PACKAGE_CYCLES
                        .rule()
                        .evaluate(compile(source(one, two), source(two, one)))
                        .hasViolation())
                .isTrue();
    }

    /** Writes a class with one field. */
    private String source(String name, String fieldType) throws IOException {
        int dot = name.lastIndexOf('.');
        String simple = name.substring(dot + 1);
        String text = "package %s; public class %s { %s field; }".formatted(name.substring(0, dot), simple, fieldType);
        return Files.writeString(folder.resolve(simple + ".java"), text).toString();
    }

    private JavaClasses compile(String first, String second) {
        String out = folder.toString();
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "-cp", out, "-d", out, first, second))
                .isZero();
        return new ClassFileImporter().importPath(folder);
    }

    private static Path sourceRoot(String module) {
        return Needs.checkout().resolve(module + "/src/main/java");
    }

    private static List<Path> sources(String module) throws IOException {
        try (Stream<Path> files = Files.walk(sourceRoot(module))) {
            return files.filter(Files::isRegularFile).toList();
        }
    }
}
