package dev.switchback.control.store;

import dev.switchback.control.plan.InputException;
import java.lang.reflect.Field;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says what Chronicle Map lacks before it is loaded, since its own errors do not. */
final class ChronicleRequirements {
    private static final List<String> EXPORTED = List.of("jdk.internal.ref", "sun.nio.ch");
    private static final List<String> OPENED =
            List.of("java.io", "java.lang", "java.lang.reflect", "java.util", "sun.nio.ch");

    private ChronicleRequirements() {}

    static void check() {
        Module library = library();
        Module base = Object.class.getModule();
        String missing = Stream.concat(
                        EXPORTED.stream()
                                .filter(name -> !base.isExported(name, library))
                                .map(name -> flag("exports", name)),
                        OPENED.stream()
                                .filter(name -> !base.isOpen(name, library))
                                .map(name -> flag("opens", name)))
                .collect(Collectors.joining(" "));
        // Chronicle Map compiles one of its classes when it first opens a map.
        Module compiler = ModuleLayer.boot()
                .findModule("jdk.compiler")
                .orElseThrow(() -> new InputException(
                        "the router's store needs the module jdk.compiler, which this Java lacks", "Run it on a JDK"));
        if (!compiler.isExported("com.sun.tools.javac.file", library)) {
            missing = (missing + " --add-exports=jdk.compiler/com.sun.tools.javac.file=ALL-UNNAMED").strip();
        }
        if (isUnsafeDenied()) {
            missing = (missing + " --sun-misc-unsafe-memory-access=allow").strip();
        }
        if (!missing.isEmpty()) {
            throw new InputException(
                    "the router's store lacks JVM flags that Chronicle Map needs", "Start Java with " + missing);
        }
        // Whoever embeds us may have the library's usage reporting on the class path.
        System.getProperties().putIfAbsent("chronicle.analytics.disable", "true");
        System.getProperties().putIfAbsent("chronicle.announcer.disable", "true");
        // Unless this names another file, the library loads any system.properties in or above the working folder into
        // the JVM.
        System.getProperties().putIfAbsent("system.properties", "/dev/null/none");
    }

    private static boolean isUnsafeDenied() {
        try {
            Field instance = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
            instance.setAccessible(true);
            instance.getType().getMethod("arrayBaseOffset", Class.class).invoke(instance.get(null), byte[].class);
            return false;
        } catch (ReflectiveOperationException refused) {
            return true;
        }
    }

    private static Module library() {
        try {
            return Class.forName(
                            "net.openhft.chronicle.map.ChronicleMap",
                            false,
                            ChronicleRequirements.class.getClassLoader())
                    .getModule();
        } catch (ClassNotFoundException | NoClassDefFoundError e) {
            throw new InputException(
                    "the router's store needs Chronicle Map, which is not on the class path",
                    "Add net.openhft:chronicle-map, without chronicle-analytics");
        }
    }

    private static String flag(String kind, String name) {
        return "--add-" + kind + "=java.base/" + name + "=ALL-UNNAMED";
    }
}
