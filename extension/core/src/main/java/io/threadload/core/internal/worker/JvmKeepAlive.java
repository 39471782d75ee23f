package io.threadload.core.internal.worker;

import com.google.errorprone.annotations.concurrent.GuardedBy;

/**
 * Keeps the JVM alive while a pool has virtual threads, which are always daemons. One platform thread runs from the moment
 * that the first of them is made until the last has ended. The monitor guards the count and that thread.
 */
public final class JvmKeepAlive implements ThreadSource {
    private final ThreadSource threads;
    private final String name;

    @GuardedBy("this")
    private int virtualThreads;

    @GuardedBy("this")
    private boolean running;

    public JvmKeepAlive(String pool, ThreadSource threads) {
        this.threads = threads;
        this.name = "threadload-" + pool + "-keep-alive";
    }

    @Override
    public Thread newThread(String threadName, Runnable body) {
        Thread thread = threads.newThread(threadName, () -> {
            try {
                body.run();
            } finally {
                if (isVirtual(Thread.currentThread())) {
                    release();
                }
            }
        });
        if (thread != null && isVirtual(thread)) {
            acquire();
        }
        return thread;
    }

    /** {@code Thread.isVirtual} needs JDK 21. */
    private static boolean isVirtual(Thread thread) {
        return thread.getClass().getName().equals("java.lang.VirtualThread");
    }

    private synchronized void acquire() {
        if (!running) {
            ThreadSource.platform(null).newThread(name, this::awaitLast).start();
            running = true;
        }
        virtualThreads++;
    }

    private synchronized void release() {
        if (--virtualThreads == 0) {
            notifyAll();
        }
    }

    private synchronized void awaitLast() {
        while (virtualThreads > 0) {
            try {
                wait();
            } catch (InterruptedException e) {
                // Only the end of the workers may end this thread.
            }
        }
        running = false;
    }
}
