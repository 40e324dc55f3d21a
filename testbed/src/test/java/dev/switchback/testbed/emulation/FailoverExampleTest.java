package dev.switchback.testbed.emulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.testing.Needs;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles examples/failover-test and runs its tests. */
class FailoverExampleTest {
    @Test
    void passes(@TempDir Path classes) throws Exception {
        Path source = Needs.checkout().resolve("examples/failover-test/src/test/java/example/FailoverTest.java");
        String[] arguments = {
            "-cp", System.getProperty("java.class.path"), "-proc:none", "-d", classes.toString(), source.toString()
        };
        assertThat(ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.err, arguments))
                .isZero();

        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {classes.toUri().toURL()}, getClass().getClassLoader())) {
            Constructor<?> example = loader.loadClass("example.FailoverTest").getDeclaredConstructor();
            example.setAccessible(true);
            List<Method> tests = Arrays.stream(example.getDeclaringClass().getDeclaredMethods())
                    .filter(method -> method.isAnnotationPresent(Test.class))
                    .toList();
            assertThat(tests).hasSize(2);
            for (Method test : tests) {
                test.setAccessible(true);
                test.invoke(example.newInstance());
            }
        }
    }
}
