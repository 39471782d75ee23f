package io.threadload.core.internal.worker;

import io.threadload.core.internal.call.Call;
import io.threadload.core.internal.call.Pacer;
import io.threadload.core.internal.lifecycle.WorkerHandle;
import io.threadload.core.internal.outcome.BatchCallback;
import io.threadload.core.internal.outcome.EntryBatch;
import io.threadload.core.internal.outcome.Envelope;
import io.threadload.core.internal.outcome.Outcome;
import io.threadload.core.internal.outcome.RetryState;
import io.threadload.core.internal.outcome.RetryTracker;
import io.threadload.core.internal.settings.AfterFailure;
import io.threadload.core.internal.settings.BatchFailure;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Gives the entries of an {@link EntryBatch} to one handler after the other, and leaves their outcomes in the batch. It also
 * serves single items whose handlers' results have to be kept: under {@code retry-mode=deferred} and {@code
 * after-failure=skip}.
 *
 * <p>When an entry is deferred, the batch ends before it. That entry and all later ones go back into the queue with their
 * {@link RetryState}, so none can overtake another of its key, and no handler gets an item that it is done with.
 */
final class BatchDispatcher implements Call {
    private final List<HandlerRunner> handlers;
    private final WorkerHandle worker;
    private final Pacer pacer;
    private final RetryTracker retries;
    private final boolean halves;
    private final boolean skips;

    BatchDispatcher(List<HandlerRunner> handlers, CallStack calls) {
        Settings settings = calls.pool().settings();
        this.handlers = handlers;
        this.worker = calls.worker();
        this.pacer = calls.pacer();
        this.retries = calls.pool().recorder().retries();
        this.halves = settings.get(Setting.BATCH_FAILURE) == BatchFailure.SPLIT;
        this.skips = settings.get(Setting.AFTER_FAILURE) == AfterFailure.SKIP;
    }

    static boolean isNeeded(List<HandlerDefinition> handlers, Settings settings) {
        return handlers.stream().anyMatch(HandlerDefinition::batched)
                || settings.defersRetries()
                || (handlers.size() > 1 && settings.get(Setting.AFTER_FAILURE) == AfterFailure.SKIP);
    }

    @Override
    public Outcome call(Object work) {
        EntryBatch batch = (EntryBatch) work;
        for (int turn = 0; turn < handlers.size(); turn++) {
            int end = batch.end;
            new Turn(handlers.get(turn), batch).run();
            for (int i = batch.end; i < end; i++) {
                RetryState retryState = batch.retryState(i);
                retryState.outcome = batch.outcomes[i];
                handlers.subList(0, turn).forEach(handler -> retryState.finished.add(handler.definition));
            }
        }
        return Outcome.HANDLED;
    }

    /** One handler's pass over a batch. */
    private final class Turn {
        private final HandlerRunner handler;
        private final EntryBatch batch;
        private final boolean allNew;

        Turn(HandlerRunner handler, EntryBatch batch) {
            this.handler = handler;
            this.batch = batch;
            this.allNew = takesAllAsNew();
        }

        void run() {
            int[] indexes = new int[batch.end];
            if (allNew) {
                Arrays.setAll(indexes, i -> i);
                callWith(indexes, 0, 0, entry -> {});
                return;
            }
            int count = 0;
            for (int i = 0; i < batch.end; i++) {
                Object entry = batch.entries.get(i);
                if (!isOwed(i)) {
                    continue;
                }
                if (!handler.definition.batched()) {
                    record(i, handler.deliver(entry, tries(i)), 0);
                } else if (!Envelope.isWanted(entry)) {
                    record(i, Outcome.HANDED_BACK, 0);
                } else if (handler.definition.accepts(Envelope.itemOf(entry))) {
                    indexes[count++] = i;
                }
            }
            // A call is one attempt, so it gets only items that have had equally many.
            for (int from = 0, to = 1; from < count; to++) {
                if (to == count
                        || tries(indexes[to]) != tries(indexes[from])
                        || splits(indexes[to]) != splits(indexes[from])) {
                    callWith(
                            Arrays.copyOfRange(indexes, from, to),
                            tries(indexes[from]),
                            splits(indexes[from]),
                            entry -> {});
                    from = to;
                }
            }
        }

        /** The usual case: no entry has a history or a callback, and the handler takes them all in one call. */
        private boolean takesAllAsNew() {
            if (!handler.definition.batched() || batch.end < batch.outcomes.length) {
                return false;
            }
            for (int i = 0; i < batch.end; i++) {
                Object entry = batch.entries.get(i);
                if (entry instanceof Envelope || !handler.definition.accepts(entry)) {
                    return false;
                }
            }
            return true;
        }

        private boolean isOwed(int index) {
            RetryState retryState = Envelope.retryStateOf(batch.entries.get(index));
            return batch.outcomes[index].type() != Outcome.Type.HANDED_BACK
                    && (retryState == null
                            || (handler.definition.priority() <= retryState.lastPriority
                                    && !retryState.finished.contains(handler.definition)));
        }

        private int tries(int index) {
            Object entry = batch.entries.get(index);
            RetryState retryState = Envelope.retryStateOf(entry);
            return Math.max(Envelope.earlierAttempts(entry), retryState == null ? 0 : retryState.tries);
        }

        private int splits(int index) {
            RetryState retryState = Envelope.retryStateOf(batch.entries.get(index));
            return retryState == null ? 0 : retryState.splits;
        }

        /** Calls the batch handler with these entries, and then again with parts of them if that is called for. */
        private void callWith(int[] indexes, int tries, int splits, Consumer<Object> beforeCall) {
            if (indexes.length == 0 || indexes[0] >= batch.end) {
                return;
            }
            boolean whole = allNew && indexes.length == batch.entries.size();
            BatchCallback members = new BatchCallback(
                    whole
                            ? batch.entries
                            : IntStream.of(indexes).mapToObj(batch.entries::get).toList(),
                    splits);
            Envelope entry = members.toEntry();
            beforeCall.accept(entry);
            Outcome outcome = handler.call(entry, tries);
            int attempt = worker.attempt;
            if (outcome.type() == Outcome.Type.FAILED && halves && indexes.length > 1) {
                int half = indexes.length / 2;
                callWith(Arrays.copyOfRange(indexes, 0, half), attempt, splits + 1, pacer::await);
                callWith(Arrays.copyOfRange(indexes, half, indexes.length), attempt, splits + 1, pacer::await);
                return;
            }
            if (whole && handlers.size() == 1 && outcome.type() == Outcome.Type.HANDLED) {
                Arrays.fill(batch.outcomes, outcome);
                return;
            }
            IntStream.Builder staying = IntStream.builder();
            boolean someLeft = outcome.type() == Outcome.Type.HANDED_BACK && !members.isWanted();
            for (int i = 0; i < indexes.length; i++) {
                if (someLeft && !members.hasLeft(i)) {
                    staying.add(indexes[i]);
                } else {
                    record(indexes[i], outcome, splits);
                }
            }
            callWith(staying.build().toArray(), attempt - 1, splits, pacer::await);
        }

        private void record(int index, Outcome outcome, int splits) {
            if (outcome.type() == Outcome.Type.DEFERRED) {
                RetryState retryState = batch.retryState(index);
                retryState.tries = worker.attempt - 1;
                retryState.splits = splits;
                retryState.due = worker.retryAt;
                retryState.lastFailure = outcome.cause();
                retryState.episode = retryState.episode != null ? retryState.episode : retries.begin(1);
                batch.end = Math.min(batch.end, index);
                return;
            }
            batch.outcomes[index] = batch.outcomes[index].and(outcome);
            if (skips && outcome.type() == Outcome.Type.FAILED) {
                batch.retryState(index).lastPriority = handler.definition.priority();
            }
            RetryState retryState = Envelope.retryStateOf(batch.entries.get(index));
            if (retryState != null && outcome.type() != Outcome.Type.UNMATCHED) {
                retryState.tries = 0;
                retryState.splits = 0;
            }
        }
    }
}
