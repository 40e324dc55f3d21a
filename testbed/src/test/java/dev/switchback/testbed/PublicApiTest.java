package dev.switchback.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.switchback.testing.Promises;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Java API is every public type outside the internal packages and the command line. */
class PublicApiTest {
    private static final List<Class<?>> TYPES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("dev.switchback").stream()
                    .filter(type -> !type.getPackageName().matches(".*\\.(internal|cli)(\\..*)?"))
                    .<Class<?>>map(JavaClass::reflect)
                    .filter(PublicApiTest::isVisible)
                    .toList();
    private static final List<String> API = TYPES.stream()
            .flatMap(PublicApiTest::describe)
            .map(PublicApiTest::shorten)
            .toList();

    @ParameterizedTest
    @ValueSource(strings = {"forwarding", "control", "planner", "router", "testbed"})
    void nothingThatWasPromisedIsGone(String module) throws IOException {
        Promises.check(
                module + "-api.txt",
                API.stream().filter(line -> line.startsWith(module + ".")).toList());
    }

    /** The compiler copies a constant into its callers, so a new value would not reach a program that is built already. */
    @Test
    void noConstantHasChanged() throws IOException, IllegalAccessException {
        List<String> constants = new ArrayList<>();
        for (Class<?> type : TYPES) {
            for (Field field : type.getFields()) {
                if (Modifier.isStatic(field.getModifiers())
                        && (field.getType().isPrimitive() || field.getType() == String.class)) {
                    constants.add(shorten(type.getName()) + " " + field.getName() + " = " + field.get(null));
                }
            }
        }
        Promises.check("constants.txt", constants);
    }

    @Test
    void theApiNamesNoInternalType() {
        assertThat(API).filteredOn(line -> line.contains(".internal.")).isEmpty();
    }

    private static String shorten(String line) {
        return line.replace("dev.switchback.", "").replaceAll("\\bjava(\\.[a-z]+)+\\.", "");
    }

    private static boolean isVisible(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static Stream<String> describe(Class<?> type) {
        Stream<String> supertypes = Stream.concat(
                        Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                .filter(parent ->
                        isVisible(parent) && !Set.of(Object.class, Record.class).contains(parent))
                .map(parent -> "is " + parent.getName());
        Stream<String> fields = Stream.of(type.getDeclaredFields())
                .filter(field -> Modifier.isPublic(field.getModifiers()))
                .map(PublicApiTest::describe);
        Stream<String> calls = Stream.<Executable>concat(
                        Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
                .filter(call -> Modifier.isPublic(call.getModifiers())
                        && !call.isSynthetic()
                        && !Set.of("equals", "hashCode", "toString").contains(call.getName()))
                .map(PublicApiTest::describe);
        // One line for all abstract methods, since one more breaks those who implement the interface.
        String kind = !type.isInterface() || type.isSealed()
                ? "type"
                : "implemented by "
                        + Stream.of(type.getMethods())
                                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                                .map(Method::getName)
                                .sorted()
                                .toList();
        return Stream.of(Stream.of(kind), supertypes, fields, calls)
                .flatMap(lines -> lines)
                .map(line -> type.getName() + " " + line);
    }

    private static String describe(Field field) {
        return field.getName() + ": " + field.getGenericType().getTypeName();
    }

    private static String describe(Executable call) {
        String parameters = Stream.of(call.getGenericParameterTypes())
                .map(Type::getTypeName)
                .collect(Collectors.joining(", ", "(", ")"));
        return call instanceof Method method
                ? (Modifier.isStatic(method.getModifiers()) ? "static " : "") + method.getName() + parameters + ": "
                        + method.getGenericReturnType().getTypeName()
                : "new" + parameters;
    }
}
