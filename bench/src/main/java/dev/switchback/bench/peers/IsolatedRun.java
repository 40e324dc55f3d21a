package dev.switchback.bench.peers;

import dev.switchback.bench.workload.Operation;
import dev.switchback.bench.workload.OperationRun;
import dev.switchback.bench.workload.ParameterValues;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.forwarding.Router;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** An {@link OperationRun} in a class loader of its own, which takes the engine from a given jar or folder. */
final class IsolatedRun implements AutoCloseable {
    private final URLClassLoader loader;
    private final Object run;

    /**
     * Sets the operation up.
     *
     * @throws NoSuchMethodError if the engine lacks something that the operation needs
     */
    IsolatedRun(Path engine, Operation operation, int burstSize, long seed) throws IOException {
        List<URL> classPath = new ArrayList<>(List.of(engine.toUri().toURL()));
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            if (!new File(entry).getCanonicalFile().equals(thisEngine().toFile().getCanonicalFile())) {
                classPath.add(Path.of(entry).toUri().toURL());
            }
        }
        loader = new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
        run = call(() -> loader.loadClass(OperationRun.class.getName())
                .getConstructor(String.class, int.class, long.class, boolean.class)
                .newInstance(ParameterValues.name(operation), burstSize, seed, !engine.equals(thisEngine())));
    }

    /** The jar or folder that holds this build's engine. */
    static Path thisEngine() {
        return Path.of(URI.create(
                Router.class.getProtectionDomain().getCodeSource().getLocation().toString()));
    }

    /** See {@link OperationRun#getAsLong}. */
    long step() {
        return ((LongSupplier) run).getAsLong();
    }

    /** See {@link OperationRun#get}. */
    @SuppressWarnings("unchecked")
    List<ByteBuffer> sentFrames() {
        return ((Supplier<List<ByteBuffer>>) run).get();
    }

    @Override
    public void close() throws IOException {
        try (loader) {
            call(() -> run.getClass().getMethod("close").invoke(run));
        }
    }

    /** Makes a reflective call in which plugins are found by the loader, and passes on what it throws as our own. */
    private Object call(Callable<Object> reflective) {
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        Thread.currentThread().setContextClassLoader(loader);
        try {
            return reflective.call();
        } catch (InvocationTargetException e) {
            Throwable cause = e.getTargetException();
            if (cause instanceof Error error) {
                throw error;
            }
            throw cause.getClass().getName().equals(WorkNotDone.class.getName())
                    ? new WorkNotDone(String.valueOf(cause.getMessage()))
                    : new IllegalStateException(cause);
        } catch (Exception e) {
            throw new IllegalStateException(e);
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }
}
