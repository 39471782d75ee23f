package io.threadload.core.internal.queue;

import io.threadload.core.internal.settings.KeyRouting;
import io.threadload.core.internal.settings.Setting;
import io.threadload.core.internal.settings.Settings;
import io.threadload.core.internal.sync.WaitQueue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * First in, first out, where an entry waits only for earlier entries of its own key. It serves {@code key-routing=any}, and
 * every pool that has to know its keys: one with {@code retry-mode=deferred} or {@code key-capacity}.
 *
 * <p>A key has a {@link KeyChain} for as long as it has entries. The first entry of a chain that no worker holds is
 * <em>free</em>, as is each entry without a key. A free entry waits in a {@link KeyLane}: that of the deferred entries until
 * it is due, and then the shared one, or under sticky routing that of its key's worker.
 */
final class KeyOrder implements Order {
    private final Map<KeyChain, KeyChain> chains = new HashMap<>();

    /** The head of the circular list of all entries, held ones included. */
    private final KeyNode all = new KeyNode(this, null);

    private final KeyLane shared = new KeyLane();
    private final KeyLane deferred = new KeyLane();

    /** The workers among which sticky routing divides the keys. It stays empty under {@code key-routing=any}. */
    private final List<ReaderState> owners = new ArrayList<>();

    private final boolean sticky;
    private final int keyCapacity;
    private final long origin = System.nanoTime();
    private long arrivals;
    private int size;

    KeyOrder(Settings settings) {
        this.sticky = settings.get(Setting.KEY_ROUTING) == KeyRouting.STICKY;
        this.keyCapacity = settings.get(Setting.KEY_CAPACITY);
    }

    private record Placed(KeyNode node, KeyPlace place) {}

    @Override
    public Object prepare(Object entry, @Nullable Object key) {
        return key instanceof KeyPlace place
                ? new Placed(new KeyNode(entry, place.chain), place)
                : new KeyNode(entry, key == null ? null : new KeyChain(key));
    }

    @Override
    public void add(Object prepared) {
        KeyNode node = prepared instanceof Placed placed ? placed.node : (KeyNode) prepared;
        if (prepared instanceof Placed placed) {
            placed.place.filled = true;
        } else if (node.chain != null) {
            node.chain = intern(node.chain);
            node.chain.taken++;
        }
        node.arrival = arrivals++;
        node.rank = node.arrival;
        node.linkBefore(all);
        size++;
        if (node.chain != null) {
            node.chain.append(node);
        }
        if (node.chain == null || node.chain.first == node) {
            free(node);
        }
    }

    private KeyChain intern(KeyChain chain) {
        KeyChain existing = chains.putIfAbsent(chain, chain);
        return existing != null ? existing : chain;
    }

    private void free(KeyNode node) {
        if (node.deferred) {
            deferred.add(node);
        } else if (node.chain == null || owners.isEmpty()) {
            shared.add(node);
        } else {
            int bucket = KeyRouter.bucketOf(node.chain.hashCode(), KeyRouter.BUCKET_BITS);
            ReaderState owner = owners.get(bucket * owners.size() / KeyRouter.BUCKETS);
            owner.own.add(node);
            owner.hasOwn = true;
            owner.wake.run();
        }
    }

    @Override
    public boolean dividesEntries() {
        return sticky;
    }

    @Override
    public void join(ReaderState reader) {
        owners.add(reader);
        reassign();
    }

    @Override
    public void leave(ReaderState reader) {
        owners.remove(reader);
        reassign();
    }

    /** A key that a worker holds has no free entry, so it moves only when that worker is done with it. */
    private void reassign() {
        List<KeyNode> moving = new ArrayList<>();
        for (KeyNode node = all.newer; node != all; node = node.newer) {
            if (node.chain != null && node.lane != null && !node.deferred) {
                node.lane.remove(node);
                moving.add(node);
            }
        }
        moving.forEach(this::free);
    }

    @Override
    public @Nullable Object poll(ReaderState reader) {
        for (KeyNode due = deferred.peek(); due != null && due.rank <= now(); due = deferred.peek()) {
            // It queues behind what is free already, so that retries cannot starve new items.
            deferred.remove(due);
            due.deferred = false;
            due.rank = arrivals++;
            free(due);
        }
        KeyNode node = KeyLane.earlier(shared.peek(), reader.own.peek());
        // A batch may go on with the key that it has just taken, or a busy key would only ever get batches of one.
        KeyNode last = reader.held.peekLast();
        KeyNode follower = last == null ? null : last.next;
        node = follower != null && follower.deferred ? follower : KeyLane.earlier(node, follower);
        if (node != null) {
            stopWaiting(node);
            node.held = true;
            reader.held.addLast(node);
            if (node.chain != null) {
                node.chain.held++;
            }
        }
        if (sticky) {
            reader.hasOwn = reader.own.peek() != null;
        }
        return node == null ? null : node.entry;
    }

    private void stopWaiting(KeyNode node) {
        size--;
        if (node.lane != null) {
            node.lane.remove(node);
        }
        if (node.chain != null) {
            node.chain.taken--;
            node.chain.grant(keyCapacity);
        }
    }

    @Override
    public void done(ReaderState reader) {
        KeyNode node = reader.held.removeFirst();
        if (node.chain != null) {
            node.chain.held--;
        }
        forget(node);
    }

    @Override
    public void putBack(ReaderState reader, Object entry, long due) {
        KeyNode node = reader.held.removeFirst();
        node.entry = entry;
        node.held = false;
        node.deferred = true;
        node.rank = due - origin;
        size++;
        if (node.chain == null) {
            free(node);
        } else {
            node.chain.held--;
            node.chain.taken++;
            advance(node.chain);
        }
    }

    private void forget(KeyNode node) {
        node.unlink();
        if (node.chain != null) {
            node.chain.remove(node);
            advance(node.chain);
        }
    }

    private void advance(KeyChain chain) {
        if (chain.first != null && chain.held == 0 && chain.first.lane == null) {
            free(chain.first);
        } else if (chain.isUnused()) {
            chain.ended = true;
            chains.remove(chain);
        }
    }

    @Override
    public long nanosUntilReady() {
        KeyNode next = deferred.peek();
        return shared.peek() != null ? 0 : next == null ? WaitQueue.FOREVER : Math.max(0, next.rank - now());
    }

    private long now() {
        return System.nanoTime() - origin;
    }

    void request(KeyPlace place) {
        place.chain = intern(place.chain);
        place.chain.request(place);
        place.chain.grant(keyCapacity);
    }

    void giveUp(KeyPlace place) {
        if (place.isGranted()) {
            place.chain.taken--;
            place.chain.grant(keyCapacity);
        } else {
            place.chain.withdraw(place);
        }
        advance(place.chain);
    }

    @Nullable
    Object evictFor(KeyPlace place) {
        KeyNode node = place.isGranted() ? null : place.chain.oldestWaiting();
        return node == null ? null : remove(node);
    }

    @Override
    public @Nullable Object evict(Object newcomer) {
        KeyNode node = all.newer;
        while (node.held) {
            node = node.newer;
        }
        return node == all ? null : remove(node);
    }

    @Override
    public List<Object> removeIf(Predicate<Object> matches) {
        List<Object> removed = new ArrayList<>();
        for (KeyNode node = all.newer; node != all; node = node.newer) {
            if (!node.held && matches.test(node.entry)) {
                removed.add(remove(node));
            }
        }
        return removed;
    }

    private Object remove(KeyNode node) {
        stopWaiting(node);
        forget(node);
        return node.entry;
    }

    @Override
    public int size() {
        return size;
    }
}
