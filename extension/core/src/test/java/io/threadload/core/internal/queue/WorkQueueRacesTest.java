package io.threadload.core.internal.queue;

import static io.threadload.core.proof.Interleavings.assertSameItems;
import static io.threadload.core.proof.Interleavings.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.threadload.core.internal.outcome.Outcome;
import io.threadload.core.internal.outcome.OutcomeRecorder;
import io.threadload.core.internal.outcome.WorkerCounters;
import io.threadload.core.internal.sync.WaitQueue;
import io.threadload.core.proof.Pairs;
import io.threadload.core.proof.Race;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each queue with room for two, and bare readers in place of workers. */
public class WorkQueueRacesTest {
    private final Capacity capacity = new Capacity(2);
    private final OutcomeRecorder recorder = new OutcomeRecorder("test", report -> {}, null);
    private final Queue<Object> taken = new ConcurrentLinkedQueue<>();
    private WorkQueue queue;

    private void open(String settings, Integer... priorities) {
        queue = WorkQueues.create(
                Pairs.settings("capacity=2 " + settings), List.of(priorities), null, capacity, recorder);
    }

    private void put(Object key, int entry) {
        while (capacity.admitSome(1, Origin.EXTERNAL) == 0) {
            capacity.publishers()
                    .await(null, () -> capacity.peek(Origin.EXTERNAL) == AdmitResult.ADMITTED, WaitQueue.FOREVER);
        }
        queue.put(entry, key);
    }

    private void take(QueueReader reader) {
        Object entry = reader.poll();
        while (entry == null) {
            reader.await(() -> reader.isReady(), WaitQueue.FOREVER);
            entry = reader.poll();
            reader.signalNext();
        }
        taken.add(entry);
        reader.finish(entry, Outcome.HANDLED, recorder.openCounters());
    }

    @ParameterizedTest
    @ValueSource(strings = {"fifo", "priority"})
    @Race(20)
    public void twoEntriesWakeTwoWorkers(String kind) throws Exception {
        open("queue=" + kind);
        QueueReader one = queue.join();
        QueueReader other = queue.join();
        together(
                () -> {
                    put(null, 1);
                    put(null, 2);
                },
                () -> take(one),
                () -> take(other));
        assertSameItems(List.of(1, 2), taken);
        assertEquals(0, capacity.placesInUse());
    }

    @Test
    @Race(20)
    public void aSlotIsUsedAgainOnlyOnceItsEntryHasBeenTaken() throws Exception {
        open("queue=fifo");
        QueueReader one = queue.join();
        QueueReader other = queue.join();
        put(null, 1);
        put(null, 2);
        together(() -> take(one), () -> put(null, 3), () -> {
            take(other);
            take(other);
        });
        assertSameItems(List.of(1, 2, 3), taken);
    }

    @Test
    @Race(10)
    public void batchesThatAreTakenAtOnceShareNoEntry() throws Exception {
        open("queue=fifo");
        QueueReader one = queue.join();
        QueueReader other = queue.join();
        assertEquals(2, capacity.admitSome(2, Origin.EXTERNAL));
        together(
                () -> queue.putSome(new Object[] {1, 2}, 0, 2),
                () -> taken.addAll(one.pollSome(2)),
                () -> taken.addAll(other.pollSome(2)));
        taken.addAll(queue.removeAll());
        assertSameItems(List.of(1, 2), taken);
        assertEquals(0, capacity.placesInUse());
    }

    /** A reader that has taken one entry of two, and so knows of the other. */
    private QueueReader readerThatKnowsOfAnEntry() {
        open("queue=fifo");
        QueueReader reader = queue.join();
        put(null, 1);
        put(null, 2);
        assertEquals(1, reader.poll());
        return reader;
    }

    private void tryTake(QueueReader reader) {
        Optional.ofNullable(reader.tryPoll()).ifPresent(taken::add);
    }

    @Test
    @Race(10)
    public void noEntryIsTakenWithoutAMarkOnceTheQueueIsHalted() throws Exception {
        QueueReader reader = readerThatKnowsOfAnEntry();
        AtomicInteger leftAtHalt = new AtomicInteger();
        together(() -> tryTake(reader), () -> {
            capacity.halt();
            leftAtHalt.set(capacity.placesInUse());
        });
        tryTake(reader);
        assertEquals(1 - leftAtHalt.get(), taken.size());

        capacity.resume();
        tryTake(reader);
        assertEquals(List.of(2), List.copyOf(taken));
    }

    @Test
    @Race(10)
    public void aHaltOutlastsARemovalAndTheEntryLeavesOnce() throws Exception {
        QueueReader reader = readerThatKnowsOfAnEntry();
        together(() -> tryTake(reader), capacity::halt, () -> taken.addAll(queue.removeIf(entry -> true)));
        assertEquals(List.of(2), List.copyOf(taken));

        put(null, 3);
        put(null, 4);
        assertEquals(3, reader.poll());
        assertNull(reader.tryPoll());
        capacity.resume();
        assertEquals(4, reader.tryPoll());
        assertEquals(0, capacity.placesInUse());
    }

    @Test
    @Race(20)
    public void aKeyThatAnyWorkerMayTakePassesBetweenThemInOrder() throws Exception {
        open("key-routing=any");
        QueueReader one = queue.join();
        QueueReader other = queue.join();
        put("key", 1);
        together(() -> take(one), () -> take(other), () -> put("key", 2));
        assertEquals(List.of(1, 2), List.copyOf(taken));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    @Race(10)
    public void anEntryOfARingIsSettledOnceWhenBothStagesHavePassedIt(int secondPriority) throws Exception {
        open("type=disruptor", 0, secondPriority);
        QueueReader first = queue.join();
        QueueReader second = queue.join();
        together(() -> take(first), () -> take(second), () -> put(null, 1));
        assertEquals(List.of(1, 1), List.copyOf(taken));
        assertEquals(1, recorder.completed());
        assertEquals(0, capacity.placesInUse());
    }

    @Test
    @Race(10)
    public void aStageThatLeavesHoldsUpNoOther() throws Exception {
        open("type=disruptor", 0, 1);
        QueueReader first = queue.join();
        QueueReader second = queue.join();
        together(() -> first.leave(recorder.openCounters()), () -> take(second), () -> put(null, 1));
        assertEquals(1, recorder.completed());
    }

    @Test
    @Race(10)
    public void ofTwoProducersOnASingleProducerRingOneIsRefused() throws Exception {
        open("type=disruptor producer-type=single", 0);
        QueueReader stage = queue.join();
        Queue<Object> stored = new ConcurrentLinkedQueue<>();
        AtomicInteger tried = new AtomicInteger();
        together(() -> produce(1, stored, tried), () -> produce(2, stored, tried));
        stored.forEach(entry -> take(stage));
        assertEquals(1, stored.size());
        assertSameItems(stored, taken);
    }

    private void produce(int entry, Queue<Object> stored, AtomicInteger tried) {
        try {
            put(null, entry);
            stored.add(entry);
        } catch (IllegalStateException e) {
            assertTrue(e.getMessage().contains("has a single producer"));
        }
        // The ring would pass to the other thread if this one ended.
        tried.incrementAndGet();
        while (tried.get() < 2) {
            Thread.onSpinWait();
        }
    }

    @Test
    @Race(20)
    public void aWorkerThatLeavesIsCountedOnceAtEveryMoment() throws Exception {
        WorkerCounters counters = recorder.openCounters();
        recorder.complete(1, Outcome.HANDLED, counters);
        together(
                () -> recorder.closeCounters(counters),
                () -> assertEquals(2, recorder.completed() + recorder.handled()));
    }
}
