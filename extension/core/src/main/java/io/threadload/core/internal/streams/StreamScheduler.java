package io.threadload.core.internal.streams;

import io.threadload.Handler;
import io.threadload.RejectedItemException;
import io.threadload.Undelivered;
import io.threadload.core.internal.call.RetryPolicy;
import io.threadload.core.internal.engine.Engine;
import io.threadload.core.internal.engine.PoolSpec;
import io.threadload.core.internal.outcome.ItemCallback;
import io.threadload.core.internal.outcome.OutcomeRecorder;
import io.threadload.core.internal.outcome.UndeliveredItem;
import io.threadload.core.internal.settings.QueueKind;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.worker.HandlerDefinition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Moves each task to its home pool for one call, and from there straight back, to the pool of delays, or to its end. A task
 * is in one pool at a time, and whichever thread finishes it there moves it on. Each pool has room for every task there can
 * be, so that never waits.
 */
final class StreamScheduler {
    private final Settings settings;
    private final Engine delays;
    private final OutcomeRecorder recorder;
    private final Consumer<StreamTask> onEnd;
    private final List<Object> left = Collections.synchronizedList(new ArrayList<>());

    private volatile boolean draining;
    private volatile long readUntil;

    /** The recorder reports streams that are given up, and {@code onEnd} hears of each task that ends. */
    StreamScheduler(PoolSpec spec, int tasks, OutcomeRecorder recorder, Consumer<StreamTask> onEnd) {
        this.settings = spec.settings();
        this.recorder = recorder;
        this.onEnd = onEnd;
        Settings delaySettings = Settings.defaults(settings.name() + "-idle")
                .with(Setting.QUEUE, QueueKind.DELAY)
                .with(Setting.THREADS, 1)
                .with(Setting.CAPACITY, tasks)
                .with(Setting.SHUTDOWN_TIMEOUT, settings.get(Setting.SHUTDOWN_TIMEOUT));
        HandlerDefinition alarm = HandlerDefinition.of("the end of a delay", (Handler<StreamTask>) task -> {});
        this.delays = new Engine(spec.child(delaySettings, alarm));
    }

    Engine delays() {
        return delays;
    }

    /** Gives a task its first call. If this throws, the task is not scheduled. */
    void enter(StreamTask task) {
        task.home.producer().publish(null, task, new Move(task, task.home));
    }

    /** Streams that give data are read for half of the time that is left, so that the other half can drain the pieces. */
    void beginDrain(long deadline) {
        long now = System.nanoTime();
        readUntil = now + (deadline - now) / 2;
        draining = true;
        delays.removeAll();
    }

    List<Object> left() {
        return List.copyOf(left);
    }

    private void afterCall(StreamTask task) {
        endRetries(task);
        task.lastFailure = null;
        if (task.ended) {
            end(task, null, null);
        } else if (draining && !task.emitted) {
            end(task, Undelivered.Reason.SHUT_DOWN, null);
        } else {
            task.planDelay();
            send(task, task.delayNanos > 0 ? delays : task.home);
        }
    }

    /** A retry waits outside the reader, so that a failing stream holds up no other. */
    private void afterFailure(StreamTask task, @Nullable Throwable cause) {
        RetryPolicy policy = new RetryPolicy(settings);
        task.lastFailure = cause;
        if (task.ended || cause == null || !policy.allowsRetry(task.failures + 1, cause)) {
            end(task, Undelivered.Reason.FAILED, cause);
        } else if (draining) {
            end(task, Undelivered.Reason.SHUT_DOWN, cause);
        } else {
            recorder.log().warn("reading or loading failed, and will be tried again", cause);
            recorder.retries().countRetries(1);
            task.episode =
                    task.episode != null ? task.episode : recorder.retries().begin(1);
            task.failures = Math.min(task.failures + 1, Integer.MAX_VALUE - 1);
            task.delayNanos = policy.pauseNanos(task.failures);
            send(task, delays);
        }
    }

    private void endRetries(StreamTask task) {
        if (task.episode != null) {
            recorder.retries().end(task.episode);
            task.episode = null;
        }
    }

    private void send(StreamTask task, Engine target) {
        if (draining && (task.isLoader || readUntil - System.nanoTime() <= 0)) {
            end(task, Undelivered.Reason.SHUT_DOWN, null);
            return;
        }
        try {
            target.producer().publish(null, task, new Move(task, target));
        } catch (RejectedItemException e) {
            boolean shutDown = e.reason() == RejectedItemException.Reason.SHUT_DOWN;
            end(task, shutDown ? Undelivered.Reason.SHUT_DOWN : Undelivered.Reason.FAILED, shutDown ? null : e);
            return;
        }
        if (target == delays && draining) {
            delays.removeAll();
        }
    }

    private void end(StreamTask task, Undelivered.@Nullable Reason reason, @Nullable Throwable cause) {
        endRetries(task);
        try {
            if (!task.isLoader) {
                discard(task.source, reason, cause != null ? cause : task.lastFailure);
            } else if (reason == Undelivered.Reason.FAILED) {
                recorder.log().warn(((HandlerDefinition) task.source).label() + " failed, and loads no more", cause);
            }
        } finally {
            onEnd.accept(task);
        }
    }

    /** Closes a stream, and reports it if there is a reason to. */
    void discard(Object stream, Undelivered.@Nullable Reason reason, @Nullable Throwable cause) {
        try {
            if (stream instanceof AutoCloseable closeable) {
                closeable.close();
            }
        } catch (Throwable e) {
            recorder.log().warn("could not close a stream", e);
        }
        if (reason == Undelivered.Reason.SHUT_DOWN) {
            left.add(stream);
        }
        if (reason != null) {
            recorder.report(new UndeliveredItem(settings.name(), stream, reason, cause));
        }
    }

    /** Moves a task on once the pool that had it is done with it. */
    private final class Move implements ItemCallback {
        private final StreamTask task;
        private final Engine from;

        Move(StreamTask task, Engine from) {
            this.task = task;
            this.from = from;
        }

        @Override
        public int earlierAttempts() {
            return task.failures;
        }

        @Override
        public void handled() {
            if (from == delays) {
                send(task, task.home);
            } else {
                afterCall(task);
            }
        }

        @Override
        public boolean missed(Undelivered undelivered) {
            if (undelivered.reason() == Undelivered.Reason.FAILED) {
                afterFailure(task, undelivered.cause());
            } else {
                end(task, undelivered.reason(), undelivered.cause());
            }
            return true;
        }

        @Override
        public void handedBack() {
            send(task, task.home);
        }
    }
}
