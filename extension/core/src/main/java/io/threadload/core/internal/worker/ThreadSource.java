package io.threadload.core.internal.worker;

import java.util.Objects;
import java.util.concurrent.ThreadFactory;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where threads come from. It may throw when there are none to be had. */
@FunctionalInterface
public interface ThreadSource {
    /** A thread that has not been started. */
    Thread newThread(String name, Runnable body);

    /** Starts the thread {@code threadload-<pool>-<role>}, or throws an {@link IllegalStateException}. */
    default Thread start(String pool, String role, Runnable body, Consumer<Thread> beforeStart) {
        String name = "threadload-" + pool + "-" + role;
        try {
            Thread thread = Objects.requireNonNull(newThread(name, body), "The thread factory returned null");
            beforeStart.accept(thread);
            thread.start();
            return thread;
        } catch (Throwable e) {
            throw new IllegalStateException("Pool '" + pool + "' could not start thread " + name + ": " + e, e);
        }
    }

    /** Whether the workers wait for the calling thread, which therefore must not wait for them. */
    default boolean callerBlocksWorkers() {
        return false;
    }

    /** Plain threads that inherit nothing from the thread that happens to make the pool grow. */
    static ThreadSource platform(@Nullable ClassLoader loader) {
        return (name, body) -> {
            Thread thread = new Thread(null, body, name, 0, false);
            thread.setDaemon(false);
            thread.setContextClassLoader(loader);
            return thread;
        };
    }

    /** Like {@link #platform}, for threads that do not keep the JVM alive. */
    static ThreadSource daemons(@Nullable ClassLoader loader) {
        return (name, body) -> {
            Thread thread = platform(loader).newThread(name, body);
            thread.setDaemon(true);
            return thread;
        };
    }

    /** Virtual threads, which the settings only allow on a JDK that has them. */
    static ThreadSource virtual(@Nullable ClassLoader loader) {
        ThreadFactory factory;
        try {
            Class<?> builder = Class.forName("java.lang.Thread$Builder");
            Object virtual = Thread.class.getMethod("ofVirtual").invoke(null);
            builder.getMethod("inheritInheritableThreadLocals", boolean.class).invoke(virtual, false);
            factory = (ThreadFactory) builder.getMethod("factory").invoke(virtual);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Virtual threads need JDK 21 or later", e);
        }
        return (name, body) -> {
            Thread thread = factory.newThread(body);
            thread.setName(name);
            thread.setContextClassLoader(loader);
            return thread;
        };
    }
}
