package io.threadload.core.internal.engine;

import static io.threadload.core.proof.Interleavings.assertSameItems;
import static io.threadload.core.proof.Interleavings.together;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.threadload.Handler;
import io.threadload.RejectedItemException;
import io.threadload.ThreadLoadPool;
import io.threadload.Worker;
import io.threadload.core.internal.sync.WaitQueue;
import io.threadload.core.internal.worker.HandlerDefinition;
import io.threadload.core.proof.Pairs;
import io.threadload.core.proof.Race;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The whole engine, with its own worker threads. Each race ends by checking that what it accepted had one outcome. An
 * interleaving takes tenths of a second here, so most of these run only in the {@code long} profile.
 */
public class EngineRacesTest {
    private final Queue<Thread> threads = new ConcurrentLinkedQueue<>();
    private final Queue<Object> accepted = new ConcurrentLinkedQueue<>();
    private final Queue<Object> handled = new ConcurrentLinkedQueue<>();
    private final Queue<Object> missed = new ConcurrentLinkedQueue<>();
    private final AtomicInteger initsWithoutStop = new AtomicInteger();
    private Engine engine;

    private void start(String settings) {
        start(settings, (item, worker) -> {});
    }

    private void start(String settings, BiConsumer<Object, Worker> step) {
        HandlerDefinition handler =
                new HandlerDefinition("the recorder", Object.class, false, 0, () -> new Recorder(step));
        engine = new Engine(new PoolSpec(
                Pairs.settings("capacity=2 " + settings),
                List.of(handler),
                List.of(),
                List.of(),
                (name, body) -> newThread(body),
                null,
                report -> missed.add(report.item()),
                null,
                null,
                null));
        engine.start();
    }

    private Thread newThread(Runnable body) {
        Thread thread = new Thread(body);
        threads.add(thread);
        return thread;
    }

    private void offer(int item) {
        try {
            engine.producer().publish(null, item, null);
            accepted.add(item);
        } catch (RejectedItemException e) {
            assertNotEquals(RejectedItemException.Reason.FULL, e.reason());
        }
    }

    private ThreadLoadPool<?> controls() {
        return (ThreadLoadPool<?>) engine.facade();
    }

    private void awaitIdle() {
        assertTrue(engine.awaitIdle(WaitQueue.FOREVER));
    }

    private void end() throws InterruptedException {
        engine.shutdown().close();
        checkOnceAllHaveEnded();
    }

    private void checkOnceAllHaveEnded() throws InterruptedException {
        for (Thread thread = threads.poll(); thread != null; thread = threads.poll()) {
            thread.join();
        }
        Queue<Object> outcomes = new ConcurrentLinkedQueue<>(handled);
        outcomes.addAll(missed);
        assertSameItems(accepted, outcomes);
        assertEquals(0, initsWithoutStop.get());
    }

    @ParameterizedTest
    @ValueSource(strings = {"threads=1", "type=disruptor"})
    @Race(5)
    @Tag("long")
    public void anItemPublishedAgainstADrainIsRefusedOrHandled(String settings) throws Exception {
        start(settings);

        together(() -> offer(1), () -> {
            // The steps of the coordinator, whose timed joins the model checker cannot follow.
            long never = System.nanoTime() + WaitQueue.FOREVER;
            PoolShutdown shutdown = engine.shutdown();
            shutdown.prepare(never);
            shutdown.beginDraining();
            shutdown.awaitQuiescence(never);
            shutdown.requestHandlerStop();
            shutdown.awaitHandlersStopped(never);
            shutdown.close();
        });

        checkOnceAllHaveEnded();
        assertEquals(0, missed.size());
    }

    @Test
    @Race(20)
    public void anItemThatIsStoredAfterTerminationIsStillReported() throws Exception {
        publishAgainstAbort("threads=0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"threads=1", "type=disruptor"})
    @Race(5)
    @Tag("long")
    public void anItemPublishedAgainstATimedOutShutdownIsRefusedHandledOrReported(String settings) throws Exception {
        publishAgainstAbort(settings);
    }

    private void publishAgainstAbort(String settings) throws InterruptedException {
        start(settings);

        together(() -> offer(1), () -> {
            engine.shutdown().abort();
            engine.shutdown().reportLeft();
        });

        checkOnceAllHaveEnded();
    }

    @Test
    @Race(5)
    @Tag("long")
    public void aPoolThatIsSealedWhileItGrowsHandlesWhatItAccepted() throws Exception {
        start("threads=0 max-threads=1");

        together(() -> offer(1), engine.shutdown()::close);

        checkOnceAllHaveEnded();
        assertEquals(0, missed.size());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "threads=1 capacity=1",
                "threads=1 capacity=1 queue=lifo fair=true",
                "threads=1 queue=handoff",
                "type=disruptor capacity=1"
            })
    @Race(5)
    @Tag("long")
    public void workersAndPublishersWakeEachOther(String settings) throws Exception {
        start(settings);

        together(() -> offer(1), () -> offer(2));

        awaitIdle();
        assertEquals(2, handled.size());
        end();
    }

    @Test
    @Race(5)
    @Tag("long")
    public void anItemIsEvictedOrDrainedOrHandled() throws Exception {
        start("threads=1 capacity=1 overflow=drop-oldest");
        offer(1);

        together(() -> offer(2), () -> missed.addAll(controls().drain()));

        awaitIdle();
        end();
    }

    @Test
    @Race(5)
    @Tag("long")
    public void afterPauseHasReturnedNoItemIsTaken() throws Exception {
        start("threads=1");

        controls().pause();
        offer(1);
        missed.addAll(controls().drain());

        end();
        assertEquals(0, handled.size());
    }

    @Test
    @Race(3)
    public void aResizeToNoneAgainstATerminateLeavesARefusal() throws Exception {
        resizeAgainstTerminate(0);
    }

    @Test
    @Race(5)
    @Tag("long")
    public void aResizeToMoreAgainstATerminateLeavesAWorker() throws Exception {
        resizeAgainstTerminate(2);
    }

    private void resizeAgainstTerminate(int size) throws InterruptedException {
        start("threads=1", (item, worker) -> {
            if (item.equals(1)) {
                worker.terminate();
            }
        });
        offer(1);

        controls().resize(size);
        offer(2);

        assertEquals(size == 0 ? 1 : 2, accepted.size());
        if (size > 0) {
            awaitIdle();
        }
        end();
    }

    @Test
    @Race(5)
    @Tag("long")
    public void workersThatAllPublishToTheirOwnFullPoolDoNotDeadlock() throws Exception {
        start("threads=2 capacity=1", (item, worker) -> {
            if ((Integer) item < 10) {
                offer(10 * (Integer) item);
                offer(11 * (Integer) item);
            }
        });

        offer(1);
        offer(2);

        awaitIdle();
        end();
    }

    private final class Recorder implements Handler<Object> {
        private final BiConsumer<Object, Worker> step;
        private Worker worker;

        Recorder(BiConsumer<Object, Worker> step) {
            this.step = step;
        }

        @Override
        public void init(Worker worker) {
            this.worker = worker;
            initsWithoutStop.incrementAndGet();
        }

        @Override
        public void exec(Object item) {
            step.accept(item, worker);
            handled.add(item);
        }

        @Override
        public void stop(Worker worker) {
            initsWithoutStop.decrementAndGet();
        }
    }
}
