package io.threadload.core.proof;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;

/**
 * What one random run does, all drawn from its seed.
 *
 * @param batched for each handler, whether it takes batches
 * @param chained whether the second handler must wait for the first
 * @param stirred whether another thread resizes, pauses and drains meanwhile
 * @param losesWorkers whether workers terminate, the pool is resized to 0 and threads cannot always be had
 * @param hang where one call hangs, or null
 * @param deaf whether that call ignores interrupts
 */
record Scenario(
        long seed,
        Kind kind,
        Map<String, Object> settings,
        List<Boolean> batched,
        boolean chained,
        int publishers,
        boolean stirred,
        boolean losesWorkers,
        Set<Faults.Site> faulty,
        Faults.Site hang,
        boolean deaf,
        Ending ending) {

    enum Ending {
        /** Publishers finish, and the pool must come to rest by itself. */
        CALM,
        /** A shutdown with all the time it needs races with the publishers. */
        GRACEFUL,
        /** A shutdown with no time races with them. */
        ABRUPT
    }

    static Scenario of(long seed) {
        RandomGenerator random = new Random(new SplittableRandom(seed).nextLong());
        Kind kind = pick(random, Kind.POOL, Kind.POOL, Kind.POOL, Kind.DISRUPTOR, Kind.EXECUTOR, Kind.STREAMS);
        Map<String, Object> settings = kind == Kind.DISRUPTOR ? ring(random) : queue(random, kind);
        settings.put("fair", random.nextInt(4) == 0);
        if (settings.get("overflow").equals("block") && random.nextInt(5) == 0) {
            settings.put("publish-timeout", "0.2ms");
        }
        List<Boolean> batched = kind == Kind.EXECUTOR ? List.of(false) : handlers(random, settings);
        if (random.nextBoolean()) {
            policies(random, kind, settings);
        }
        Set<Faults.Site> faulty = Faults.Site.some(random);
        Faults.Site hang = random.nextInt(12) == 0 ? pick(random, Faults.Site.values()) : null;
        // An exception's methods run wherever it is logged, so they only throw.
        hang = hang == Faults.Site.EXCEPTION ? Faults.Site.CALLBACK : hang;
        boolean deaf = hang != null && random.nextInt(3) == 0;
        // A listener that hangs for good on the backlog's thread would hold up the publisher whose item it has.
        if (kind != Kind.STREAMS && !deaf && random.nextInt(3) == 0) {
            settings.put("after-commit", "true");
        }
        return new Scenario(
                seed,
                kind,
                settings,
                batched,
                kind != Kind.DISRUPTOR || random.nextBoolean(),
                "single".equals(settings.get("producer-type")) ? 1 : random.nextInt(1, 4),
                kind != Kind.DISRUPTOR && random.nextInt(3) > 0,
                kind != Kind.DISRUPTOR && random.nextInt(5) == 0,
                faulty,
                hang,
                deaf,
                hang != null ? Ending.ABRUPT : pick(random, Ending.CALM, Ending.CALM, Ending.GRACEFUL, Ending.ABRUPT));
    }

    private static Map<String, Object> ring(RandomGenerator random) {
        return new TreeMap<>(Map.of(
                "capacity", pick(random, 1, 2, 8, 64),
                "overflow", pick(random, "block", "block", "block", "reject", "drop-newest"),
                "producer-type", pick(random, "multi", "multi", "single"),
                "wait-strategy", pick(random, "block", "block", "block", "block", "yield")));
    }

    private static Map<String, Object> queue(RandomGenerator random, Kind kind) {
        Map<String, Object> settings = new TreeMap<>();
        String queue = pick(random, "fifo", "fifo", "fifo", "fifo", "lifo", "priority", "delay", "handoff");
        settings.put("queue", queue);
        if (!queue.equals("handoff")) {
            settings.put("capacity", pick(random, 1, 2, 3, 7, 50));
        }
        if (queue.equals("fifo") && kind != Kind.EXECUTOR) {
            settings.put("key-routing", pick(random, "sticky", "any"));
        }
        String evicting = switch (queue) {
            case "fifo", "lifo" -> "drop-oldest";
            case "priority" -> "drop-lowest";
            default -> "block";
        };
        String special = kind == Kind.EXECUTOR ? "caller-runs" : "block";
        settings.put("overflow", pick(random, "block", "block", "block", "reject", "drop-newest", evicting, special));
        boolean elastic = random.nextInt(4) == 0;
        settings.put("threads", elastic ? random.nextInt(2) : random.nextInt(1, 5));
        if (elastic) {
            settings.put("max-threads", random.nextInt(2, 5));
            settings.put("keep-alive", pick(random, "0", "1m"));
        }
        return settings;
    }

    private static List<Boolean> handlers(RandomGenerator random, Map<String, Object> settings) {
        settings.put("retries", pick(random, 0, 0, 1, 2));
        settings.put("retry-backoff", pick(random, "0", "0.05ms"));
        boolean batches = !"handoff".equals(settings.get("queue")) && random.nextInt(3) == 0;
        if (batches) {
            settings.put("batch-size", pick(random, 1, 3, 20));
            settings.put("batch-wait", pick(random, "0", "0.2ms"));
        }
        return random.nextInt(3) > 0 ? List.of(batches) : List.of(batches && random.nextBoolean(), batches);
    }

    private static void policies(RandomGenerator random, Kind kind, Map<String, Object> settings) {
        BiConsumer<String, Object> sometimes = (key, value) -> {
            if (random.nextInt(3) == 0) {
                settings.put(key, value);
            }
        };
        // The checker of streams knows only the failures that it has caused.
        sometimes.accept("call-timeout", kind == Kind.STREAMS ? "1h" : pick(random, "0.1ms", "5ms", "1h"));
        sometimes.accept("rate-limit", pick(random, "20000/s", "1000000/s"));
        if (kind == Kind.EXECUTOR) {
            return;
        }
        sometimes.accept("after-failure", "skip");
        sometimes.accept("abort-on", Error.class.getName());
        sometimes.accept("retry-on", RuntimeException.class.getName());
        sometimes.accept("retry-max-backoff", "0.1ms");
        if (settings.containsKey("batch-size") && random.nextBoolean()) {
            settings.put("batch-failure", "split");
        } else if (settings.containsKey("retry-max-backoff") && !settings.containsKey("call-timeout")) {
            sometimes.accept("retries", Integer.MAX_VALUE);
        }
        if (kind != Kind.DISRUPTOR && !settings.get("queue").equals("handoff") && random.nextBoolean()) {
            settings.put("retry-mode", "deferred");
        }
        if ("fifo".equals(settings.get("queue"))) {
            sometimes.accept("key-capacity", pick(random, 1, 2, 5));
        }
    }

    @SafeVarargs
    private static <T> T pick(RandomGenerator random, T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    boolean has(String key, String value) {
        return value.equals(settings.get(key));
    }

    int number(String key) {
        return (int) settings.getOrDefault(key, 0);
    }

    /** Whether a publish can throw what the comparator threw. */
    boolean comparatorFails() {
        return has("queue", "priority") && faulty.contains(Faults.Site.COMPARATOR);
    }

    /** Whether a publish can throw what a key threw. */
    boolean keyFails() {
        return faulty.contains(Faults.Site.KEY);
    }

    /** Whether shutdown has no excuse for leaving an item. A commit can come too late for any shutdown. */
    boolean mustFinish() {
        return ending == Ending.CALM || (ending == Ending.GRACEFUL && !losesWorkers && !has("after-commit", "true"));
    }

    /** Whether a call that returns may have failed all the same. */
    boolean timesOut() {
        return settings.containsKey("call-timeout") && !has("call-timeout", "1h");
    }

    /** The most calls that one handler may get with one item. Halving a batch of 20 takes five steps. */
    long mostTries() {
        return number("retries") + 1L + (has("batch-failure", "split") ? 5 : 0);
    }
}
