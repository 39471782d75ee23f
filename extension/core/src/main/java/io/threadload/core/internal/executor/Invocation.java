package io.threadload.core.internal.executor;

import io.threadload.RejectedItemException;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@code invokeAll} or {@code invokeAny}. The JDK's versions assume that {@code execute} does not block, so this
 * holds the waits for room to the caller's time limit, and lets an interrupt of them come out as the contract says.
 */
final class Invocation extends TaskSubmitter {
    @FunctionalInterface
    interface Body<R, E extends Exception> {
        R on(ExecutorService executor) throws InterruptedException, E;
    }

    private final long deadline;
    private boolean timedOut;

    Invocation(TaskSubmitter executor, long timeoutNanos) {
        super(executor.engine, executor.cancelledTasks);
        this.deadline = System.nanoTime() + timeoutNanos;
    }

    <R, E extends Exception> R run(Body<R, E> body) throws InterruptedException, E {
        if (engine.producer().defersCaller()) {
            throw new RejectedExecutionException(
                    "Executor '" + engine.settings().name() + "' has after-commit=true, so"
                            + " invokeAll and invokeAny would wait for tasks that cannot start before this transaction commits:"
                            + " call them outside it, or use submit");
        }
        try {
            return body.on(this);
        } catch (RejectedItemException e) {
            if (e.reason() == RejectedItemException.Reason.INTERRUPTED && Thread.interrupted()) {
                throw (InterruptedException) new InterruptedException().initCause(e);
            }
            throw e;
        } finally {
            forgetTask();
        }
    }

    boolean hasTimedOut() {
        return timedOut;
    }

    @Override
    void publish(Runnable task, @Nullable TaskCallback callback) {
        try {
            engine.producer().publish(null, task, callback, deadline - System.nanoTime());
        } catch (RejectedItemException e) {
            if (e.reason() != RejectedItemException.Reason.TIMED_OUT || deadline - System.nanoTime() > 0) {
                throw e;
            }
            timedOut = true;
            Objects.requireNonNull(callback).handedBack();
        }
    }
}
