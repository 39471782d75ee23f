package io.threadload.core.internal.engine;

import io.threadload.core.internal.outcome.FailureLog;
import java.util.concurrent.atomic.AtomicBoolean;

/** Warns once when a publisher waits on an event loop, whose other connections then wait too. */
final class EventLoopWarning {
    /** What the event loops of Vert.x, Netty, Reactor and Undertow have in their names. */
    private static final String[] NAMES = {"eventloop-thread", "EventLoop", "reactor-http-", " I/O-"};

    private final FailureLog log;
    private final AtomicBoolean warned = new AtomicBoolean();

    EventLoopWarning(FailureLog log) {
        this.log = log;
    }

    /** The caller is about to wait. */
    void check() {
        String thread = Thread.currentThread().getName();
        if (isEventLoop(thread) && !warned.getAndSet(true)) {
            log.advise(
                    "a publish waits on the event loop '" + thread
                            + "', which serves nothing else meanwhile. Use publishAsync there, or publish from a worker thread");
        }
    }

    private static boolean isEventLoop(String thread) {
        for (String name : NAMES) {
            if (thread.contains(name)) {
                return true;
            }
        }
        return false;
    }
}
