package io.threadload.core.internal.worker;

import io.threadload.core.internal.call.Call;
import io.threadload.core.internal.call.Pacer;
import io.threadload.core.internal.call.Sampler;
import io.threadload.core.internal.lifecycle.PoolState;
import io.threadload.core.internal.lifecycle.WorkerHandle;
import io.threadload.core.internal.lifecycle.WorkerHandle.Request;
import io.threadload.core.internal.lifecycle.WorkerState;
import io.threadload.core.internal.outcome.EntryBatch;
import io.threadload.core.internal.outcome.Outcome;
import io.threadload.core.internal.outcome.WorkerCounters;
import io.threadload.core.internal.queue.QueueReader;
import io.threadload.core.internal.sync.OutOfLine;
import io.threadload.core.internal.sync.WaitQueue;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What a worker's thread does, for every kind: take, handle, finish, and wait when there is nothing to take. Between items
 * it reads one word for requests from other threads, and serves them in {@link #serveRequests}.
 */
final class WorkerLoop implements Runnable {
    /** A busy worker checks every 256 items whether a timing sample is due. This is used as a bit mask. */
    private static final int ITEMS_BETWEEN_REARMS = 255;

    final WorkerHandle worker;

    private final QueueReader reader;
    private final WorkerGroup group;
    private final PoolContext pool;
    private final WorkerCounters counters;
    private final List<HandlerRunner> handlers;
    private final Call dispatcher;
    private final BooleanSupplier hasWork;

    /** Null unless the worker has a {@link BatchDispatcher}. */
    private final @Nullable BatchFiller batches;

    /** After STOP_HANDLERS, a handler starts only when an item needs it. */
    private boolean startsLazily;

    WorkerLoop(int index, List<HandlerDefinition> definitions, WorkerGroup group, PoolContext pool) {
        this.group = group;
        this.pool = pool;
        this.reader = pool.queue().join();
        this.worker =
                new WorkerHandle(index, pool.lifecycle(), reader, pool.settings(), group.callTimer::wakeIfDormant);
        this.counters = pool.recorder().openCounters();
        CallStack calls = new CallStack(pool, worker, new Pacer(group.rateLimiter(), worker));
        this.handlers = definitions.stream()
                .map(definition -> new HandlerRunner(definition, calls, group.restarts))
                .toList();
        boolean inBatches = BatchDispatcher.isNeeded(definitions, pool.settings());
        this.dispatcher = calls.aroundItem(inBatches ? new BatchDispatcher(handlers, calls) : Dispatcher.of(handlers));
        this.batches = inBatches ? new BatchFiller(worker, definitions, pool.settings()) : null;
        this.hasWork = () -> worker.hasRequest() || reader.isReady();
    }

    @Override
    public void run() {
        worker.run(this::runUntilExit);
    }

    private void runUntilExit() {
        try {
            group.awaitRegistration();
            while (serveRequests()) {
                work();
            }
        } catch (Throwable e) {
            // Users' code cannot get here, but the JVM can run out of memory in ours.
            pool.log().warn("worker " + worker.index + " exited after an internal error", e);
        } finally {
            worker.state = WorkerState.STOPPING;
            handlers.forEach(HandlerRunner::destroy);
            leave();
            group.exited(worker);
        }
    }

    /** Gives up the worker's reader and its counters. */
    void leave() {
        // A stage of a ring that left after an abort would let entries pass that it has never seen.
        if (!pool.lifecycle().isAborted() || !reader.isShared()) {
            reader.leave(counters);
        }
        pool.recorder().closeCounters(counters);
    }

    /** Returns true when the worker is ready for items, and false when it is to exit. */
    private boolean serveRequests() {
        reader.stopPolling();
        while (true) {
            worker.state = WorkerState.CHECKING;
            worker.clear(Request.RECHECK);
            group.signalProgress();
            if (pool.lifecycle().isAborted() || worker.has(Request.TERMINATE)) {
                return false;
            }
            long untilInit = startsLazily ? 0 : startHandlers();
            if (worker.has(Request.RETIRE) || pool.lifecycle().isAtLeast(PoolState.EXITING)) {
                return false;
            }
            if (worker.has(Request.STOP_HANDLERS)) {
                worker.state = WorkerState.STOPPING;
                handlers.forEach(HandlerRunner::stop);
                startsLazily = true;
                worker.clear(Request.STOP_HANDLERS);
            } else if (untilInit > 0) {
                worker.sleep(untilInit, worker::hasRequest);
            } else if (pool.lifecycle().state() == PoolState.PAUSED) {
                worker.state = WorkerState.PAUSED;
                worker.sleep(WaitQueue.FOREVER, worker::hasRequest);
            } else {
                worker.state = WorkerState.RUNNING;
                return true;
            }
        }
    }

    /** Returns 0 if all handlers are running, and otherwise the time until the first that is not can try again. */
    private long startHandlers() {
        for (HandlerRunner handler : handlers) {
            long wait = handler.tryStart();
            if (wait > 0) {
                return wait;
            }
        }
        return 0;
    }

    private void work() {
        Sampler sampler = pool.sampler();
        long streak = 0;
        while (!worker.hasRequest()) {
            int handled = handleNext();
            streak += handled;
            if (sampler != null && (streak & ITEMS_BETWEEN_REARMS) < handled) {
                sampler.rearm();
            }
        }
    }

    /**
     * Returns how many entries it handled. It is a method of its own so that no variable keeps a finished item alive while
     * the worker waits.
     */
    private int handleNext() {
        Object entry = reader.supportsTryPoll() ? reader.tryPoll() : worker.take(QueueReader::poll);
        if (entry == null && (entry = OutOfLine.apply(WorkerLoop::awaitEntry, this, group.keepAliveNanos())) == null) {
            return 0;
        }
        worker.hold(entry);
        if (batches != null) {
            return handleBatch(batches.fill(entry));
        }
        Outcome outcome = dispatcher.call(entry);
        worker.hold(null);
        finish(entry, outcome);
        return 1;
    }

    private int handleBatch(EntryBatch batch) {
        reader.stopPolling();
        worker.hold(batch);
        dispatcher.call(batch);
        for (int i = 0; i < batch.outcomes.length; i++) {
            // A listener that hangs must not hide the rest of the batch from a shutdown.
            batch.startFinishing(i);
            Thread.interrupted();
            if (i < batch.end) {
                finish(batch.entries.get(i), batch.outcomes[i]);
            } else {
                reader.putBack(batch.entries.get(i), batch.retryState(i).due);
            }
        }
        worker.hold(null);
        return batch.outcomes.length;
    }

    /** Listeners and the actions of futures run here, and may stall as a handler may. */
    private void finish(Object entry, Outcome outcome) {
        worker.startWatch();
        reader.finish(entry, outcome, counters);
        worker.endWatch();
    }

    private @Nullable Object awaitEntry(long keepAlive) {
        Object entry = reader.supportsTryPoll() ? worker.take(QueueReader::poll) : null;
        if (entry != null) {
            return entry;
        }
        if (pool.sampler() != null) {
            pool.sampler().rearm();
        }
        worker.state = WorkerState.IDLE;
        group.signalProgress();
        Thread.interrupted();
        long start = keepAlive == WaitQueue.FOREVER ? 0 : System.nanoTime();
        if (!reader.await(hasWork, keepAlive)
                && keepAlive != WaitQueue.FOREVER
                && System.nanoTime() - start >= keepAlive) {
            group.retireIfSurplus(worker);
        }
        worker.state = WorkerState.RUNNING;
        return worker.takeAfterWait(QueueReader::poll);
    }
}
