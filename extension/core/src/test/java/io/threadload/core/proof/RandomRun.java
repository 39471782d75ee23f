package io.threadload.core.proof;

import io.threadload.Batch;
import io.threadload.RejectedItemException;
import io.threadload.Undelivered;
import io.threadload.core.Builder;
import io.threadload.core.HandlerSpec;
import io.threadload.core.HandlersBuilder;
import jakarta.transaction.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/** Plays one {@link Scenario}: publishers, faults and a stirrer race up to its ending, and the checkers judge. */
final class RandomRun {
    private static final int PUBLISHES = 120;
    private static final long DAWDLE_NANOS = TimeUnit.MICROSECONDS.toNanos(100);

    final Scenario scenario;
    final Violations violations = new Violations();
    final Cycles cycles = new Cycles(violations);
    final List<KeyOrder> keyOrders;
    final Faults faults;
    /** Handlers wait at it. */
    volatile CountDownLatch gate = new CountDownLatch(0);

    private final SplittableRandom random;
    private final Queue<Item> items = new ConcurrentLinkedQueue<>();
    private final AtomicInteger sequence = new AtomicInteger();
    private final Threads workers = new Threads(violations);
    private final Threads callers = new Threads(violations);
    private final List<Runnable> lastChecks = new ArrayList<>();
    private final CountDownLatch timeToEnd = new CountDownLatch(1);
    private final AtomicInteger publishesUntilEnd;
    private final LocalTransactions transactions = new LocalTransactions();

    @SuppressWarnings("ThreadLocalUsage") // It is set only for the length of one transaction.
    private final ThreadLocal<List<Item>> ofTransaction = new ThreadLocal<>();

    private volatile Subject subject;
    private volatile boolean ending;

    RandomRun(Scenario scenario) {
        this.scenario = scenario;
        this.keyOrders = List.of(new KeyOrder(0, scenario, violations), new KeyOrder(1, scenario, violations));
        this.random = new SplittableRandom(scenario.seed());
        this.faults = new Faults(scenario, timeToEnd::countDown);
        int publishes = PUBLISHES * scenario.publishers();
        this.publishesUntilEnd =
                new AtomicInteger(scenario.ending() == Scenario.Ending.CALM ? publishes : random.nextInt(1, publishes));
    }

    /** Returns what the checkers found. */
    List<String> play() throws InterruptedException {
        subject = switch (scenario.kind()) {
            case POOL, DISRUPTOR -> new LoadSubject(this);
            case EXECUTOR -> new ExecutorSubject(this);
            case STREAMS -> new StreamsSubject(this);
        };
        faults.arm();
        for (int i = 0; i < scenario.publishers(); i++) {
            int publisher = i;
            RandomGenerator own = random.split();
            callers.start("publisher-" + i, () -> keepPublishing(publisher, own));
        }
        if (scenario.stirred()) {
            RandomGenerator own = random.split();
            callers.start("stirrer", () -> keepStirring(own));
        }
        if (!timeToEnd.await(Effort.TIME_LIMIT.toNanos(), TimeUnit.NANOSECONDS)) {
            stuck("publishers never finished");
        }
        end();
        judge();
        return violations.all();
    }

    private void end() throws InterruptedException {
        ending = true;
        faults.startNoMoreHangs();
        if (scenario.ending() == Scenario.Ending.CALM && violations.all().isEmpty()) {
            callers.checkAllEnd();
            faults.disarm();
            subject.quiesce();
        }
        boolean abruptly =
                scenario.ending() == Scenario.Ending.ABRUPT || !violations.all().isEmpty();
        subject.shutDown(abruptly, random);
        // A listener may have set this thread's flag.
        Thread.interrupted();
        if (scenario.mustFinish()) {
            workers.checkAllEnded();
        }
        Thread hung = faults.hung();
        if (hung != null && workers.made(hung) && !scenario.deaf()) {
            workers.checkAllEnd();
        }
        if (hung != null
                && workers.made(hung)
                && scenario.hang() != Faults.Site.COMPARATOR
                && scenario.hang() != Faults.Site.KEY) {
            callers.checkAllEnd();
        }
        faults.endHang();
        callers.checkAllEnd();
        workers.checkAllEnd();
    }

    private void judge() throws InterruptedException {
        new Outcomes(scenario, violations).check(items, subject.stats());
        cycles.checkAllStopped();
        Futures futures = new Futures(violations);
        futures.checkEnded(items);
        // Another library's future completes inside its task, before the executor can find that task too slow.
        if (scenario.kind() != Kind.EXECUTOR || !scenario.timesOut()) {
            futures.checkTruthful(items, scenario.ending() == Scenario.Ending.ABRUPT);
        }
        long left = subject.stats().undelivered(Undelivered.Reason.SHUT_DOWN);
        violations.require(left == 0 || !scenario.mustFinish(), () -> "Shutdown had all the time, but left " + left);
        lastChecks.forEach(Runnable::run);
    }

    private void keepPublishing(int publisher, RandomGenerator own) {
        for (int i = 0; i < PUBLISHES; i++) {
            if (scenario.has("after-commit", "true") && own.nextInt(4) == 0) {
                publishInTransaction(publisher, own);
            } else {
                tolerateRefusal(() -> subject.publish(publisher, own));
            }
            Thread.interrupted();
            if (publishesUntilEnd.decrementAndGet() == 0) {
                timeToEnd.countDown();
            }
            if (own.nextInt(20) == 0) {
                // Long enough for the workers to fall asleep.
                dawdle();
            }
        }
    }

    private void publishInTransaction(int publisher, RandomGenerator own) {
        boolean commits = own.nextInt(3) > 0;
        List<Item> published = new ArrayList<>();
        transactions.run(commits ? Status.STATUS_COMMITTED : Status.STATUS_ROLLEDBACK, () -> {
            ofTransaction.set(published);
            for (int left = own.nextInt(1, 5); left > 0; left--) {
                tolerateRefusal(() -> subject.publish(publisher, own));
            }
            ofTransaction.remove();
            published.forEach(item -> violations.require(
                    item.tries.get(0) == 0 && !item.wasMissed(), () -> "Transactions: too early for " + item));
        });
        if (!commits) {
            published.forEach(Item::rollBack);
        }
    }

    /** It goes on for a little after the end has begun, to race with that too. */
    private void keepStirring(RandomGenerator own) {
        for (int lastTurns = 3; lastTurns > 0; lastTurns -= ending ? 1 : 0) {
            try {
                subject.stir(own);
            } catch (IllegalStateException e) {
                violations.require(ending || scenario.losesWorkers(), () -> "Stirring failed: " + e);
            }
            dawdle();
        }
    }

    void tolerateRefusal(Runnable publish) {
        try {
            publish.run();
        } catch (RejectedItemException e) {
            violations.require(isExcused(e.reason()), () -> "Refused without cause: " + e);
        } catch (Faults.Thrown | Faults.ThrownError e) {
            // A key that hangs on a worker or on the backlog's thread throws when an abort interrupts it.
            boolean keyHung = scenario.hang() == Faults.Site.KEY && faults.hung() != null;
            violations.require(
                    scenario.has("queue", "priority") || scenario.keyFails() || keyHung,
                    () -> "A publisher got another's failure");
        }
    }

    private boolean isExcused(RejectedItemException.Reason reason) {
        return switch (reason) {
            case SHUT_DOWN -> ending;
            case ROLLED_BACK -> false;
            case NO_WORKERS -> scenario.losesWorkers();
            case FULL -> scenario.has("overflow", "reject");
            case TIMED_OUT -> scenario.settings().containsKey("publish-timeout");
            case WOULD_DEADLOCK -> workers.made(Thread.currentThread());
            case INTERRUPTED -> Thread.currentThread().isInterrupted();
        };
    }

    /** What every call for an item does. */
    void work() {
        if (!ending && Faults.oneIn(30)) {
            tolerateRefusal(subject::publishFromInside);
        }
        faults.strike(Faults.Site.EXEC);
    }

    <B extends Builder<B>> B configure(B builder, Function<Object, Item> itemOf) {
        scenario.settings().forEach(builder::set);
        return builder.transactionManager(transactions)
                .threadFactory(body -> {
                    faults.maybeLoseWorker(3, () -> {
                        throw new OutOfMemoryError("unable to create native thread");
                    });
                    return workers.newThread(body);
                })
                .onUndelivered(undelivered -> {
                    itemOf.apply(undelivered.item()).reports.add(undelivered.reason());
                    faults.strike(Faults.Site.LISTENER);
                });
    }

    <B extends HandlersBuilder<Item, B>> B withHandlers(B builder) {
        if (scenario.has("queue", "priority")) {
            builder.comparator(this::compare);
        }
        for (int i = 0; i < scenario.batched().size(); i++) {
            int handler = i;
            int priority = scenario.chained() ? handler : 0;
            if (scenario.batched().get(handler)) {
                builder.batchHandler(HandlerSpec.<Batch<Item>>perWorker(() -> new Probe(this, handler))
                        .priority(priority));
            } else {
                builder.handler(
                        HandlerSpec.perWorker(() -> new Probe(this, handler)).priority(priority));
            }
        }
        return builder;
    }

    int compare(Item one, Item other) {
        faults.strike(Faults.Site.COMPARATOR);
        return one.compareTo(other);
    }

    Item newItem(int publisher, int key) {
        int number = sequence.getAndIncrement();
        Item item = new Item(publisher, number, key, number * 37 % 200);
        items.add(item);
        List<Item> published = ofTransaction.get();
        if (published != null) {
            published.add(item);
        }
        return item;
    }

    int someSize(RandomGenerator own) {
        return own.nextInt(scenario.losesWorkers() ? 0 : 1, 5);
    }

    boolean isEnding() {
        return ending;
    }

    /** Adds a check for when every thread has ended. */
    void whenOver(Runnable check) {
        lastChecks.add(check);
    }

    void stuck(String what) {
        violations.add("Stuck, " + what + ": " + subject.stats() + callers.alive() + workers.alive());
    }

    static void dawdle() {
        LockSupport.parkNanos(DAWDLE_NANOS);
    }
}
