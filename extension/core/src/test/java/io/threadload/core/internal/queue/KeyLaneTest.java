package io.threadload.core.internal.queue;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class KeyLaneTest {

    /** A shutdown empties a lane in the order of arrival, which for deferred entries is not that of their ranks. */
    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void entriesLeaveALongLaneInAnyOrderAndTheOthersKeepTheirs() {
        long seed = System.nanoTime();
        System.out.println("seed " + seed);
        Random random = new Random(seed);
        KeyLane lane = new KeyLane();
        List<KeyNode> nodes = new ArrayList<>();
        for (int i = 0; i < 600_000; i++) {
            KeyNode node = new KeyNode(i, null);
            node.arrival = i;
            node.rank = i % 2 == 0 ? i : random.nextInt(i) / 100;
            lane.add(node);
            nodes.add(node);
        }
        Collections.shuffle(nodes, random);

        nodes.subList(1_000, nodes.size()).forEach(lane::remove);

        List<KeyNode> left = new ArrayList<>();
        for (KeyNode first = lane.peek(); first != null; first = lane.peek()) {
            left.add(first);
            lane.remove(first);
        }
        assertThat(left)
                .containsExactlyInAnyOrderElementsOf(nodes.subList(0, 1_000))
                .isSortedAccordingTo(Comparator.comparingLong(node -> node.rank));
    }
}
