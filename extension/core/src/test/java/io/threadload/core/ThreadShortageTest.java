package io.threadload.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.threadload.RejectedItemException;
import io.threadload.ThreadLoadPool;
import io.threadload.Undelivered;
import io.threadload.core.internal.assembly.Assembly;
import io.threadload.core.internal.engine.Engine;
import io.threadload.core.internal.engine.PoolSpec;
import io.threadload.core.internal.engine.ShutdownCoordinator;
import io.threadload.core.internal.worker.HandlerDefinition;
import io.threadload.core.proof.Kind;
import io.threadload.core.proof.Pairs;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What happens when no more threads can be had. */
class ThreadShortageTest extends PoolTest {
    private static final String NO_THREAD = "unable to create native thread";

    private final AtomicInteger threadsLeft = new AtomicInteger();
    private final List<Thread> made = new CopyOnWriteArrayList<>();

    /** As in the JVM, it is the start that fails. */
    private Thread scarce(Runnable body) {
        Thread thread = new Thread(body) {
            @Override
            public synchronized void start() {
                if (threadsLeft.getAndUpdate(left -> Math.max(0, left - 1)) == 0) {
                    throw new OutOfMemoryError(NO_THREAD);
                }
                super.start();
            }
        };
        made.add(thread);
        return thread;
    }

    private Kind.Running start(Kind kind, int threads, String settings) {
        threadsLeft.set(threads);
        return keep(kind.start(settings, () -> this::gated, builder -> builder.threadFactory(this::scarce)));
    }

    @ParameterizedTest
    @CsvSource({"POOL, 5", "DISRUPTOR, 2", "EXECUTOR, 11", "STREAMS, 9"})
    void whicheverThreadIsMissingAtTheStartTheErrorSaysSoAndNoneIsLeft(Kind kind, int needed) {
        for (int i = 0; i < needed; i++) {
            int threads = i;
            assertThatThrownBy(() -> start(kind, threads, "stall-timeout=1m"))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContainingAll("Pool 'test", "could not start thread", NO_THREAD);
            assertThat(made).noneMatch(Thread::isAlive);
        }
    }

    @Test
    void aFactoryThatReturnsNullIsNamedAsTheCause() {
        assertThatThrownBy(() -> builder("")
                        .threadFactory(body -> null)
                        .handler(handled::add)
                        .start())
                .hasMessageContainingAll("Pool 'test' could not start thread", "The thread factory returned null");
    }

    /** In a container, a pool accepts items before it is started. */
    @ParameterizedTest
    @CsvSource({"type=pool, 0", "type=disruptor, 0", "type=disruptor, 1"})
    void whatWasPublishedBeforeAFailedStartIsReported(String type, int threads) {
        threadsLeft.set(threads);
        Engine engine = (Engine) Assembly.create(new PoolSpec(
                Pairs.settings(type),
                List.of(HandlerDefinition.of("first", handled::add), HandlerDefinition.of("second", item -> {})),
                List.of(),
                List.of(),
                (name, body) -> scarce(body),
                null,
                undelivered::add,
                null,
                null,
                null));
        engine.producer().publishAll(numbers(3));

        assertThatThrownBy(engine::start).hasMessageContaining(NO_THREAD);
        until(() -> handled.size() == 3 * threads);
        ShutdownCoordinator.within(SHORT, engine.participants());

        assertThat(undelivered(Undelivered.Reason.SHUT_DOWN)).isEqualTo(numbers(3));
    }

    @ParameterizedTest
    @CsvSource({"POOL, 2", "EXECUTOR, 2", "STREAMS, 5"})
    void aPoolThatCannotGrowLogsItAndGoesOnWithTheWorkersThatItHas(Kind kind, int threads) throws Exception {
        try (Log log = new Log()) {
            Kind.Running pool = start(kind, threads, "threads=1 max-threads=8");
            pool.publish(numbers(9).toArray());
            gate.awaitArrivals(2);
            until(() -> pool.stats().accepted() == 9);
            gate.open();
            pool.close();

            assertThat(handled).containsExactlyInAnyOrderElementsOf(numbers(9));
            assertThat(log.records.get(0).getMessage()).contains("Pool 'test': could not grow");
            assertThat(log.records.get(0).getThrown()).hasRootCauseMessage(NO_THREAD);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"POOL", "EXECUTOR"})
    void aPoolThatCannotGetItsFirstWorkerRefusesUntilItCanAndKeepsWhatItTook(Kind kind) {
        Kind.Running pool = start(kind, 0, "threads=0 max-threads=1");
        gate.open();

        pool.publish(0);
        assertRefused(RejectedItemException.Reason.NO_WORKERS, () -> pool.publish(9));
        threadsLeft.set(1);
        pool.publish(1);

        pool.close();
        assertThat(handled).containsExactly(0, 1);
    }

    @Test
    void resizeAndAddWorkerSayWhyTheyFailedAndTheKeysStillReachAWorker() {
        threadsLeft.set(2);
        ThreadLoadPool<Integer> pool = keep(builder("threads=1")
                .threadFactory(this::scarce)
                .handler(this::gated)
                .start());
        numbers(50).forEach(item -> pool.publish(item, item));

        assertThatThrownBy(() -> pool.resize(4)).hasMessageContainingAll("could not start thread", NO_THREAD);
        assertThatThrownBy(() -> pool.addWorker(handled::add)).hasMessageContaining(NO_THREAD);

        assertThat(pool.stats().workers()).isEqualTo(2);
        gate.open();
        awaitIdle(pool);
        assertThat(handled).containsExactlyInAnyOrderElementsOf(numbers(50));
    }
}
