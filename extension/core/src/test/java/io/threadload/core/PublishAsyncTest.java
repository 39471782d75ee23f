package io.threadload.core;

import static io.threadload.RejectedItemException.Reason.FULL;
import static io.threadload.RejectedItemException.Reason.SHUT_DOWN;
import static io.threadload.RejectedItemException.Reason.TIMED_OUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.threadload.RejectedItemException;
import io.threadload.ThreadLoad;
import io.threadload.ThreadLoadPool;
import io.threadload.Undelivered;
import io.threadload.core.internal.sync.Backoff;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PublishAsyncTest extends PoolTest {
    private int next;

    /** A pool whose one worker is at the gate, and which has no room. Its items count up from 0. */
    private ThreadLoad<Integer> full(String settings) throws InterruptedException {
        ThreadLoad<Integer> load = keep(with(ThreadLoads.load("test", Integer.class), settings)
                .handler(this::gated)
                .start());
        assertThat(load.publishAsync(next++)).isCompleted();
        gate.awaitArrivals(1);
        while (load.remainingCapacity() > 0) {
            assertThat(load.publishAsync(next++)).isCompleted();
        }
        return load;
    }

    private static void assertFails(RejectedItemException.Reason reason, CompletionStage<?> stage) {
        assertThatThrownBy(() -> stage.toCompletableFuture().get(LONG.toSeconds(), TimeUnit.SECONDS))
                .cause()
                .isInstanceOfSatisfying(
                        RejectedItemException.class, e -> assertThat(e.reason()).isEqualTo(reason));
    }

    @ParameterizedTest
    @CsvSource({
        "threads=1 capacity=4, 4",
        "threads=1 capacity=4 fair=true, 4",
        "threads=1 capacity=4 queue=priority, 4",
        "threads=1 queue=handoff, 1",
        "type=disruptor capacity=4, 4",
        "type=disruptor capacity=4 producer-type=single, 4"
    })
    void callsWaitUpToTheLimitAndAreAcceptedInOrder(String settings, int limit) throws Exception {
        ThreadLoad<Integer> load = full(settings);
        List<Integer> accepted = new CopyOnWriteArrayList<>(numbers(next));
        for (int i = 0; i < limit; i++) {
            int item = next++;
            assertThat(load.publishAsync(item).thenRun(() -> accepted.add(item)))
                    .isNotDone();
        }
        assertFails(FULL, load.publishAsync(-1));
        assertThat(load.stats().backlog()).isEqualTo(limit);
        gate.open();
        awaitIdle(load);
        assertThat(handled).isEqualTo(accepted).isEqualTo(numbers(next));
        assertThat(load.stats().refused(FULL)).isOne();
    }

    @Test
    void aCancelledOrTimedOutStageWithdrawsItsItemAndFreesItsTurn() throws Exception {
        ThreadLoad<Integer> load = full("threads=1 capacity=2");
        CompletableFuture<Void> cancelled = load.publishAsync(-1).toCompletableFuture();
        CompletableFuture<Void> late = load.publishAsync(-2).toCompletableFuture();
        assertThat(cancelled.cancel(false)).isTrue();
        assertThat(cancelled).isCancelled();
        assertThat(late.orTimeout(1, TimeUnit.MILLISECONDS).handle((done, e) -> e != null))
                .succeedsWithin(LONG)
                .isEqualTo(true);
        CompletableFuture<Void> kept = load.publishAsync(next++).toCompletableFuture();
        assertThat(load.publishAsync(next++)).isNotDone();
        gate.open();
        awaitIdle(load);
        assertThat(kept.cancel(false)).isFalse();
        assertThat(handled).isEqualTo(numbers(next));
        assertThat(load.stats().accepted()).isEqualTo(next);
    }

    @Test
    void anItemIsHandledExactlyIfItsStageSucceedsHoweverCancellationsRace() {
        ThreadLoadPool<Integer> pool = pool("threads=1 capacity=1", handled::add);
        List<Integer> accepted = new ArrayList<>();
        for (int item = 0; item < 5_000; item++) {
            CompletableFuture<Void> stage = pool.publishAsync(item).toCompletableFuture();
            for (int spin = item % 64; spin > 0 && !stage.isDone(); spin--) {
                Backoff.pause();
            }
            if (!stage.cancel(false)) {
                stage.join();
                accepted.add(item);
            }
        }
        awaitIdle(pool);
        assertThat(handled).isEqualTo(accepted);
    }

    @Test
    void aSingleProducerMayMixBothWaysToPublish() {
        ThreadLoad<Integer> ring =
                keep(with(ThreadLoads.load("test", Integer.class), "type=disruptor producer-type=single capacity=8")
                        .handler(handled::add)
                        .start());
        CompletionStage<Void> last = CompletableFuture.completedFuture(null);
        for (int item = 0; item < 6_000; item += 3) {
            last.toCompletableFuture().join();
            ring.publish(item);
            last = ring.publishAsync(item + 1);
            ring.publishAll(List.of(item + 2));
        }
        awaitIdle(ring);
        assertThat(handled).hasSize(6_000).doesNotHaveDuplicates();
    }

    @Test
    void aFullKeyHoldsUpOnlyItsOwnCallsEvenWhenTheyAreAtTheLimit() throws Exception {
        ThreadLoadPool<Integer> pool = pool("threads=1 capacity=4 key-capacity=1", handled::add);
        pool.pause();
        pool.publish("hot", 0);
        CompletionStage<Void> first = pool.publishAsync("hot", 1);
        assertThat(pool.publishAsync("cold", -1)).succeedsWithin(LONG);
        assertThat(pool.publishAsync("hot", -2).toCompletableFuture().cancel(false))
                .isTrue();
        List.of(2, 3, 4).forEach(item -> pool.publishAsync("hot", item));
        assertFails(FULL, pool.publishAsync("hot", -3));
        assertThat(pool.publishAsync("other", -4)).succeedsWithin(LONG);
        assertThat(first).isNotDone();
        pool.resume();
        awaitIdle(pool);
        assertThat(handled).hasSize(7).contains(-1, -4).containsSubsequence(0, 1, 2, 3, 4);
    }

    @Test
    void aKeyWithRoomIsNeverRefusedWhileAHotKeyFlowsAtTheLimit() throws Exception {
        ThreadLoadPool<Integer> pool = pool("threads=1 capacity=8 key-capacity=1", item -> {
            if (item >= 0) {
                gate.pass();
            }
        });
        pool.publish("hot", 0);
        for (int round = 0; round < 2_000; round++) {
            gate.awaitArrivals(1);
            while (!pool.publishAsync("hot", round).toCompletableFuture().isCompletedExceptionally()) {}
            gate.let(1);
            assertThat(pool.publishAsync("cold" + round, -1)).succeedsWithin(LONG);
        }
    }

    @Test
    void aCallForAFullKeyTimesOutOrIsRefusedAtShutdown() {
        ThreadLoadPool<Integer> timed = pool("threads=1 key-capacity=1 publish-timeout=20ms", this::gated);
        timed.pause();
        timed.publish("hot", 0);
        assertFails(TIMED_OUT, timed.publishAsync("hot", -1));

        ThreadLoadPool<Integer> patient = pool("threads=1 key-capacity=1", this::gated);
        patient.publish("hot", 0);
        patient.publish("hot", 1);
        CompletionStage<Void> stage = patient.publishAsync("hot", -1);
        assertThat(patient.shutdown(SHORT).left()).containsExactlyInAnyOrder(0, 1);
        assertFails(SHUT_DOWN, stage);
    }

    @Test
    void eachCallHasItsOwnPublishTimeout() throws Exception {
        ThreadLoad<Integer> load = full("threads=1 capacity=2 publish-timeout=20ms");
        CompletionStage<Void> first = load.publishAsync(-1);
        assertFails(TIMED_OUT, load.publishAsync(-2));
        assertFails(TIMED_OUT, first);
        assertThat(load.stats().refused(TIMED_OUT)).isEqualTo(2);
    }

    @Test
    void overflowRejectFailsTheStageAtOnce() throws Exception {
        CompletionStage<Void> stage =
                full("threads=1 capacity=1 overflow=reject").publishAsync(-1);
        assertThat(stage).isDone();
        assertFails(FULL, stage);
    }

    @ParameterizedTest
    @CsvSource({"drop-newest, 2", "drop-oldest, 1"})
    void anOverflowThatDropsAcceptsAtOnce(String overflow, int dropped) throws Exception {
        assertThat(full("threads=1 capacity=1 overflow=" + overflow).publishAsync(next))
                .isCompleted();
        assertThat(undelivered(Undelivered.Reason.DROPPED)).containsExactly(dropped);
    }

    @Test
    void shutdownRefusesTheCallsThatWaitAndLeavesNoThread() throws Exception {
        ThreadLoad<Integer> load = full("threads=1 capacity=2");
        List<CompletionStage<Void>> stages = List.of(load.publishAsync(-1), load.publishAsync(-2));
        Background closer = background(() -> load.shutdown(LONG).isComplete());
        stages.forEach(stage -> assertFails(SHUT_DOWN, stage));
        assertFails(SHUT_DOWN, load.publishAsync(-3));
        gate.open();
        assertThat(closer.result()).isEqualTo(true);
        assertThat(handled).isEqualTo(numbers(next));
        assertThat(threadsOf("test")).isEmpty();
    }

    @Test
    void aHandlersCallOutlastsTheBeginningOfAShutdown() throws Exception {
        ThreadLoad<Integer> second = full("threads=1 capacity=1");
        CountDownLatch called = new CountDownLatch(1);
        ThreadLoad<Integer> first = pool("threads=1", item -> {
            assertThat(second.publishAsync(item)).isNotDone();
            called.countDown();
        });
        first.publish(next++);
        called.await();
        Background closer = background(Executors.callable(() -> ThreadLoads.closeTogether(first, second)));
        until(() -> second.publishAsync(-1).toCompletableFuture().isDone()
                && second.stats().refused(SHUT_DOWN) > 0);
        gate.open();
        closer.result();
        assertThat(handled).isEqualTo(numbers(next));
    }

    @Test
    void anActionOfAStageMayPublishAgainAndMayShutThePoolDown() throws Exception {
        ThreadLoad<Integer> load = full("threads=1 capacity=1");
        CompletionStage<Boolean> complete = load.publishAsync(2)
                .thenCompose(done -> load.publishAsync(3))
                .thenApply(done -> load.shutdown(LONG.multipliedBy(2)).left().isEmpty());
        gate.open();
        assertThat(complete).succeedsWithin(LONG).isEqualTo(true);
        assertThat(handled).isEqualTo(numbers(4));
    }

    @Test
    void aMistakeIsThrownAndAComparatorsFailureEndsOnlyItsOwnStage() throws Exception {
        ThreadLoadPool<Object> pool =
                keep(with(ThreadLoads.pool("test", Object.class), "threads=1 capacity=2 queue=priority")
                        .handler(handled::add)
                        .start());
        assertThatThrownBy(() -> pool.publishAsync(null)).isInstanceOf(NullPointerException.class);
        assertThatThrownBy(() -> pool.publishAsync("key", 1)).isInstanceOf(UnsupportedOperationException.class);
        pool.pause();
        pool.publishAll(List.of(0, 1));
        CompletionStage<Void> incomparable = pool.publishAsync(new Object());
        CompletionStage<Void> after = pool.publishAsync(2);
        pool.resume();
        awaitIdle(pool);
        assertThat(incomparable).isCompletedExceptionally();
        assertThat(after).isCompleted();
        assertThat(handled).isEqualTo(numbers(3));
    }

    @Test
    void withoutAThreadForTheBacklogTheStageFailsAndALaterCallWorks() throws Exception {
        AtomicBoolean scarce = new AtomicBoolean();
        ThreadLoadPool<Integer> pool = keep(builder("threads=1 capacity=1")
                .threadFactory(body -> scarce.get() ? null : new Thread(body))
                .handler(handled::add)
                .start());
        pool.pause();
        pool.publish(0);
        scarce.set(true);
        assertThatThrownBy(pool.publishAsync(-1).toCompletableFuture()::get).hasMessageContaining("could not start");
        scarce.set(false);
        assertThat(pool.publishAsync(1)).isNotDone();
        pool.resume();
        awaitIdle(pool);
        assertThat(handled).containsExactly(0, 1);
    }

    @ParameterizedTest
    @CsvSource({"vert.x-eventloop-thread-0, 1", "nioEventLoopGroup-2-1, 1", "default I/O-3, 1", "executor-thread-1, 0"})
    void onlyAPublishThatWaitsOnAnEventLoopWarnsAndOnlyOnce(String thread, int warnings) throws Exception {
        try (Log log = new Log()) {
            background(() -> {
                        Thread.currentThread().setName(thread);
                        ThreadLoad<Integer> load = full("threads=1 capacity=1 publish-timeout=5ms");
                        assertFails(TIMED_OUT, load.publishAsync(-1));
                        assertThat(log.lines()).isEmpty();
                        assertRefused(TIMED_OUT, () -> load.publish(-2));
                        assertRefused(TIMED_OUT, () -> load.publish(-3));
                        return null;
                    })
                    .result();
            assertThat(log.lines()).hasSize(warnings).allMatch(line -> line.contains("publishAsync"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"capacity=4 key-capacity=1", "capacity=1 after-commit=true"})
    void aPublishThatWaitsForItsKeyOrBehindTheBacklogWarnsToo(String settings) throws Exception {
        ThreadLoadPool<Integer> pool = pool("threads=1 " + settings, handled::add);
        pool.pause();
        pool.publish("key", 0);
        assertThat(pool.publishAsync("key", 1)).isNotDone();
        try (Log log = new Log()) {
            Background loop = background(() -> {
                Thread.currentThread().setName("vert.x-eventloop-thread-0");
                pool.publish("key", 2);
                return null;
            });
            until(() -> log.lines().stream().anyMatch(line -> line.contains("publishAsync")));
            pool.resume();
            loop.result();
        }
        awaitIdle(pool);
        assertThat(handled).containsExactlyInAnyOrder(0, 1, 2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @SuppressWarnings("unchecked")
    void anImplementationWithoutTheMethodAnswersByTryPublish(boolean room) {
        InvocationHandler calls = (self, method, arguments) -> method.isDefault()
                ? InvocationHandler.invokeDefault(self, method, arguments)
                : method.getName().equals("tryPublish") ? room : "a fake";
        ThreadLoad<Integer> fake = (ThreadLoad<Integer>)
                Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] {ThreadLoad.class}, calls);
        assertThat(List.of(fake.publishAsync(1), fake.publishAsync("key", 1)))
                .allMatch(stage -> stage.toCompletableFuture().isDone())
                .allMatch(stage -> stage.toCompletableFuture().isCompletedExceptionally() != room);
    }
}
