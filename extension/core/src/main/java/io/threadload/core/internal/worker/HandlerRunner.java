package io.threadload.core.internal.worker;

import io.threadload.Handler;
import io.threadload.Worker;
import io.threadload.core.internal.call.Call;
import io.threadload.core.internal.lifecycle.WorkerHandle;
import io.threadload.core.internal.lifecycle.WorkerHandle.Request;
import io.threadload.core.internal.logging.Mdc;
import io.threadload.core.internal.outcome.Envelope;
import io.threadload.core.internal.outcome.FailureLog;
import io.threadload.core.internal.outcome.Outcome;
import io.threadload.core.internal.settings.Shape;
import io.threadload.core.internal.sync.Backoff;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One handler on one worker: init, exec, stop, and round again after a failure. Only the worker's thread calls it, apart
 * from the methods of {@link Worker}. Nothing that the handler throws gets out.
 */
final class HandlerRunner implements Worker, Call {
    private static final long FIRST_INIT_BACKOFF = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long LONGEST_INIT_BACKOFF = TimeUnit.SECONDS.toNanos(5);

    final HandlerDefinition definition;

    // The decorators around callAndRestart and around exec. Where there are none, the method is called directly.
    private final @Nullable Call aroundRestart;
    private final @Nullable Call aroundTry;

    private final WorkerHandle worker;
    private final FailureLog log;
    private final AtomicLong poolRestarts;

    /** An executor begins each task that it has taken, because {@code shutdownNow} can no longer return that task. */
    private final boolean runsTakenTasksAfterAbort;

    private final AtomicInteger restarts = new AtomicInteger();

    private @Nullable Handler<Object> instance;

    /** The instance, from an init that returned until its stop. */
    private @Nullable Handler<Object> running;

    /** What init left in the MDC. Each call, and stop, begins with that and nothing else. */
    private Mdc mdc = Mdc.EMPTY;

    private int failedInits;
    private long nextInit;
    private volatile boolean failAsked;
    private volatile @Nullable RecentFailure lastFailure;

    HandlerRunner(HandlerDefinition definition, CallStack calls, AtomicLong poolRestarts) {
        this.definition = definition;
        this.worker = calls.worker();
        this.log = calls.pool().log();
        this.poolRestarts = poolRestarts;
        this.runsTakenTasksAfterAbort = calls.pool().settings().shape() == Shape.EXECUTOR;
        this.aroundTry = decorated(this::exec, call -> calls.aroundTry(call, definition));
        this.aroundRestart = decorated(this::callAndRestart, call -> calls.aroundRestart(call, definition));
    }

    private static @Nullable Call decorated(Call plain, UnaryOperator<Call> decorators) {
        Call call = decorators.apply(plain);
        return call.equals(plain) ? null : call;
    }

    @Override
    public Outcome call(Object entry) {
        return deliver(entry, 0);
    }

    /** Gives the handler a single entry, if it takes it. {@code tries} counts the earlier tries in this pool. */
    Outcome deliver(Object entry, int tries) {
        return definition.accepts(Envelope.itemOf(entry))
                ? call(entry, Math.max(tries, Envelope.earlierAttempts(entry)))
                : Outcome.UNMATCHED;
    }

    /** Calls the handler. {@code tries} counts all earlier tries of the entry, those elsewhere included. */
    Outcome call(Object entry, int tries) {
        worker.beginAttemptAfter(tries);
        return aroundRestart == null ? callAndRestart(entry) : aroundRestart.call(entry);
    }

    private Outcome callAndRestart(Object entry) {
        if (running == null && !awaitStart(entry)) {
            return Outcome.HANDED_BACK;
        }
        // No interrupt that was meant for an earlier call may reach this one.
        // An abort sets the state before it interrupts, so the check below cannot miss it.
        Thread.interrupted();
        if (worker.pool.isAborted()) {
            if (!runsTakenTasksAfterAbort) {
                return Outcome.LEFT;
            }
            Thread.currentThread().interrupt();
        }
        if (running == null) {
            return Outcome.failed(Objects.requireNonNull(lastFailure).cause());
        }
        mdc.restore();
        Outcome outcome = !Envelope.isWanted(entry)
                ? Outcome.HANDED_BACK
                : aroundTry == null ? exec(entry) : aroundTry.call(entry);
        Thread.interrupted();
        if (outcome.type() != Outcome.Type.FAILED) {
            return outcome;
        }
        restart(Objects.requireNonNull(outcome.cause()), Envelope.itemOf(entry));
        return worker.pool.isAborted() ? Outcome.left(outcome.cause()) : outcome;
    }

    private Outcome exec(Object entry) {
        try {
            Objects.requireNonNull(running).exec(Envelope.itemOf(entry));
            return failAsked ? Outcome.failed(askedFailure()) : Outcome.HANDLED;
        } catch (Throwable e) {
            return Outcome.failed(e);
        }
    }

    private boolean mustNotStartCall() {
        return worker.pool.isAborted() && !runsTakenTasksAfterAbort;
    }

    private Throwable askedFailure() {
        return new IllegalStateException(definition.label() + " called Worker.fail()");
    }

    private void restart(Throwable failure, @Nullable Object payload) {
        lastFailure = new RecentFailure(failure, payload);
        restarts.incrementAndGet();
        poolRestarts.incrementAndGet();
        stop();
        // Init follows before the next try, or else once the item has its outcome, so that
        // an init which keeps failing does not hold it up.
        worker.request(Request.RECHECK);
    }

    /** Runs init until it returns, or the worker is to exit. Returns false if the entry is withdrawn while init fails. */
    private boolean awaitStart(Object entry) {
        BooleanSupplier leaving = () ->
                mustNotStartCall() || (failedInits > 0 && (worker.has(Request.TERMINATE) || worker.pool.isAborted()));
        while (running == null && !leaving.getAsBoolean()) {
            if (failedInits > 0 && !Envelope.isWanted(entry)) {
                return false;
            }
            worker.sleep(tryStart(), leaving);
        }
        return true;
    }

    /** Runs init if it is due. Returns 0 if the handler is running, and otherwise the time until the next try. */
    long tryStart() {
        if (running != null && failAsked) {
            restart(askedFailure(), null);
        }
        if (running == null && (failedInits == 0 || System.nanoTime() - nextInit >= 0)) {
            init();
        }
        return running != null ? 0 : Math.max(1, nextInit - System.nanoTime());
    }

    private void init() {
        failAsked = false;
        Thread.interrupted();
        if (mustNotStartCall()) {
            return;
        }
        Throwable failure = watch(() -> {
            Mdc.EMPTY.restore();
            if (instance == null) {
                instance = definition.newInstance();
            }
            instance.init(this);
            running = instance;
            mdc = Mdc.capture();
        });
        if (failure == null && failAsked) {
            failure = askedFailure();
            restart(failure, null);
        }
        if (failure == null) {
            failedInits = 0;
            worker.initFailure = null;
            RecentFailure seen = lastFailure;
            if (seen != null) {
                seen.weaken();
            }
        } else {
            lastFailure = new RecentFailure(failure, null);
            worker.initFailure = failure;
            nextInit = System.nanoTime() + Backoff.nanos(FIRST_INIT_BACKOFF, failedInits++, LONGEST_INIT_BACKOFF);
            log.warn("init for " + definition.label() + " failed on worker " + worker.index, failure);
        }
    }

    /** Runs stop if the handler is initialized. */
    void stop() {
        Handler<Object> handler = running;
        running = null;
        if (handler != null) {
            // After a failure, the call's values must still be there when its item is reported.
            Mdc before = Mdc.capture();
            mdc.restore();
            callAndLog("stop", () -> handler.stop(this));
            before.restore();
        }
    }

    void destroy() {
        stop();
        if (instance instanceof HandlerDefinition.Instance made) {
            callAndLog("destruction", made::destroy);
        }
    }

    private void callAndLog(String what, AutoCloseable call) {
        Thread.interrupted();
        Throwable failure = watch(call);
        if (failure != null) {
            log.warn(what + " for " + definition.label() + " failed on worker " + worker.index, failure);
        }
    }

    /** Returns what the call threw. */
    private @Nullable Throwable watch(AutoCloseable call) {
        worker.startWatch();
        try {
            call.close();
            return null;
        } catch (Throwable e) {
            return e;
        } finally {
            worker.endWatch();
            Thread.interrupted();
        }
    }

    @Override
    public int index() {
        return worker.index;
    }

    @Override
    public int attempt() {
        return worker.attempt;
    }

    @Override
    public int restarts() {
        return restarts.get();
    }

    @Override
    public Optional<Failure> lastFailure() {
        return Optional.ofNullable(lastFailure);
    }

    @Override
    public void fail() {
        failAsked = true;
        worker.request(Request.RECHECK);
    }

    @Override
    public void terminate() {
        worker.request(Request.TERMINATE);
    }
}
