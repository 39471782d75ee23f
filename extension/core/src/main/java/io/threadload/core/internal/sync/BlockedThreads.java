package io.threadload.core.internal.sync;

import java.lang.management.LockInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds threads that cannot go on before a shutdown is over, and that it therefore must not wait for. */
public final class BlockedThreads {
    private static final int LONGEST_CHAIN = 16;
    /** Where {@code System.exit} and {@code Quarkus.blockingExit} wait for the application to stop. */
    private static final Set<String> EXITS =
            Set.of("java.lang.Shutdown.exit", "io.quarkus.runtime.Application.awaitShutdown");

    private static final long RELEASE_MILLIS = 100;
    private static final ThreadLocal<@Nullable Object> RELEASABLE = new ThreadLocal<>();

    private BlockedThreads() {}

    /** Runs a shutdown that holds the monitor, and lets go of it for a moment whenever it finds a thread waiting for it. */
    public static void releasingOnDemand(Object monitor, Runnable shutdown) {
        RELEASABLE.set(monitor);
        try {
            shutdown.run();
        } finally {
            RELEASABLE.remove();
        }
    }

    /**
     * Whether the thread is the caller, is ending the application, or waits for a lock that one of those holds, directly
     * or through others. The caller is the thread that shuts down.
     */
    public static boolean waitsForShutdown(Thread thread) {
        if (thread == Thread.currentThread()) {
            return true;
        }
        Thread.State state = thread.getState();
        if (state != Thread.State.BLOCKED && state != Thread.State.WAITING) {
            return false;
        }
        return isInExit(thread.getStackTrace()) || waitsForLock(thread);
    }

    /** Whether the JVM is running its shutdown hooks. */
    public static boolean isJvmExiting() {
        try {
            Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}, "probe"));
            return false;
        } catch (IllegalStateException exiting) {
            return true;
        }
    }

    @SuppressWarnings("deprecation") // Its replacement needs JDK 19.
    private static boolean waitsForLock(Thread thread) {
        try {
            ThreadMXBean threads = ManagementFactory.getThreadMXBean();
            ThreadInfo info = threads.getThreadInfo(thread.getId());
            for (int links = 0; info != null && info.getLockOwnerId() > 0 && links < LONGEST_CHAIN; links++) {
                if (info.getThreadState() == Thread.State.TIMED_WAITING || releaseBriefly(info.getLockInfo())) {
                    return false;
                }
                info = threads.getThreadInfo(info.getLockOwnerId(), Integer.MAX_VALUE);
                if (info != null
                        && (info.getThreadId() == Thread.currentThread().getId() || isInExit(info.getStackTrace()))) {
                    return true;
                }
            }
        } catch (LinkageError | SecurityException e) {
            // Without the management module, such a thread is waited for until the timeout.
        }
        return false;
    }

    @SuppressWarnings("WaitNotInLoop") // It waits for no condition, only to release the monitor.
    private static boolean releaseBriefly(@Nullable LockInfo wanted) {
        Object monitor = RELEASABLE.get();
        if (monitor == null || wanted == null || wanted.getIdentityHashCode() != System.identityHashCode(monitor)) {
            return false;
        }
        try {
            monitor.wait(RELEASE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return true;
    }

    private static boolean isInExit(StackTraceElement[] stack) {
        return Stream.of(stack).anyMatch(frame -> EXITS.contains(frame.getClassName() + "." + frame.getMethodName()));
    }
}
