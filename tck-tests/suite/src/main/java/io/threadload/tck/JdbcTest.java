package io.threadload.tck;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.threadload.Batch;
import io.threadload.Exec;
import io.threadload.Pool;
import io.threadload.RejectedItemException;
import io.threadload.ThreadLoad;
import io.threadload.Undelivered;
import io.threadload.tck.support.Applications;
import io.threadload.tck.support.Container;
import io.threadload.tck.support.Database;
import io.threadload.tck.support.Registries;
import io.threadload.tck.support.Rollback;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.TransactionPhase;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.Transactional;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;

/** {@code type=jdbc} on the container's data source, and in its transactions. */
@Dependent
@ExtendWith(ArquillianExtension.class)
@DisabledIfSystemProperty(
        named = "tck.container",
        matches = "openwebbeans",
        disabledReason = "This runner has no transaction manager")
@DisabledIfSystemProperty(
        named = "tck.container",
        matches = "liberty",
        disabledReason = "The manual does not list it for the jdbc type")
public class JdbcTest {
    private static final Duration LIMIT = Duration.ofSeconds(30);

    @Inject
    @Pool("orders")
    ThreadLoad<Order> orders;

    @Inject
    @Pool("payments")
    ThreadLoad<Order> payments;

    @Inject
    @Pool("own")
    ThreadLoad<Order> own;

    @Inject
    Event<Order> placed;

    @Inject
    Shop shop;

    @Inject
    Handlers handlers;

    @Inject
    OwnSource ownSource;

    @Inject
    Database database;

    @Deployment
    public static WebArchive application() {
        return Applications.of(
                        JdbcTest.class,
                        "threadload.default.type=jdbc",
                        "threadload.default.threads=2",
                        "threadload.default.jdbc.poll-interval=1h",
                        "threadload.payments.jdbc.completion=atomic",
                        "threadload.payments.retries=2",
                        "threadload.payments.retry-backoff=1ms",
                        "threadload.own.threads=0")
                .addClasses(Database.class, Registries.class, Rollback.class);
    }

    public record Order(int id, String customer) {}

    @ApplicationScoped
    public static class Shop {
        @Inject
        @Pool("orders")
        ThreadLoad<Order> orders;

        @Inject
        Database database;

        @Inject
        Registries registries;

        @Transactional
        public void place(Order order) {
            database.execute("insert into sales values (?)", order.id());
            orders.publish(order.customer(), order); // stored with the sale, or not at all
        }

        @Transactional
        public void inTransaction(Consumer<TransactionSynchronizationRegistry> work) {
            work.accept(registries.get());
        }

        void afterSuccess(@Observes(during = TransactionPhase.AFTER_SUCCESS) Order order) {
            orders.publish(order);
        }
    }

    @ApplicationScoped
    public static class Handlers {
        private final Queue<Order> shipped = new ConcurrentLinkedQueue<>();
        private final Queue<Undelivered> lost = new ConcurrentLinkedQueue<>();
        private final AtomicInteger tries = new AtomicInteger();

        @Inject
        @Pool("orders")
        ThreadLoad<Order> orders;

        @Inject
        Database database;

        @Inject
        Registries registries;

        void ship(@Exec("orders") Batch<Order> batch) {
            shipped.addAll(batch);
        }

        @Transactional
        public void book(@Exec("payments") Order order) {
            database.execute("insert into sales values (?)", order.id());
            orders.publish(order);
            if (order.customer().equals("doomed")) {
                registries.get().setRollbackOnly();
            } else if (tries.incrementAndGet() < 3) {
                throw new Rollback();
            }
        }

        void onLost(@Observes Undelivered undelivered) {
            lost.add(undelivered);
        }

        public Queue<Order> shipped() {
            return shipped;
        }

        public Queue<Undelivered> lost() {
            return lost;
        }
    }

    @ApplicationScoped
    public static class OwnSource {
        private final AtomicInteger uses = new AtomicInteger();

        @Produces
        @Pool("own")
        DataSource counting(DataSource usual) {
            return (DataSource) Proxy.newProxyInstance(
                    OwnSource.class.getClassLoader(), new Class<?>[] {DataSource.class}, (self, method, arguments) -> {
                        uses.incrementAndGet();
                        return method.invoke(usual, arguments);
                    });
        }

        public int uses() {
            return uses.get();
        }
    }

    private void begin() {
        database.execute("drop table if exists sales");
        database.execute("create table sales (id int)");
        handlers.shipped().clear();
    }

    private List<Integer> shipped() {
        assertThat(payments.awaitIdle(LIMIT) && orders.awaitIdle(LIMIT)).isTrue();
        return handlers.shipped().stream().map(Order::id).toList();
    }

    private long sales() {
        return database.number("select count(*) from sales");
    }

    @Test
    public void itemsCommitWithTheApplicationsRowsAndKeepTheirKeysOrder() {
        begin();
        List<CompletableFuture<Void>> stages = new ArrayList<>();
        shop.place(new Order(0, "ada"));
        shop.inTransaction(registry -> {
            IntStream.range(1, 200).forEach(id -> shop.place(new Order(id, "ada")));
            assertThat(orders.publishAsync("ada", new Order(200, "ada"))).isCompleted();
            stages.add(orders.submit("ada", new Order(201, "ada")).toCompletableFuture());
            assertThat(stages.get(0)).isNotDone();
        });

        assertThat(stages.get(0)).isCompleted();
        assertThat(shipped()).isEqualTo(IntStream.rangeClosed(0, 201).boxed().toList());
        assertThat(sales()).isEqualTo(200);
    }

    @Test
    public void aRollbackUndoesEachWayToPublish() {
        begin();
        List<CompletableFuture<Void>> stages = new ArrayList<>();
        long refused = orders.stats().refused(RejectedItemException.Reason.ROLLED_BACK);
        assertThatThrownBy(() -> shop.inTransaction(registry -> {
                    shop.place(new Order(1, "ada"));
                    orders.publishAll(Collections.nCopies(100, new Order(2, "bob")));
                    assertThat(orders.publishAsync(new Order(3, "eve"))).isCompleted();
                    stages.add(orders.submit(new Order(4, "joe")).toCompletableFuture());
                    registry.setRollbackOnly();
                    stages.add(orders.submit(new Order(5, "kim")).toCompletableFuture());
                    throw new Rollback();
                }))
                .isInstanceOf(Rollback.class);

        assertThat(shipped()).isEmpty();
        assertThat(sales()).isZero();
        assertThat(stages).hasSize(2).allMatch(CompletableFuture::isCompletedExceptionally);
        assertThat(orders.stats().refused(RejectedItemException.Reason.ROLLED_BACK))
                .isEqualTo(refused + 104);
    }

    @Test
    public void anItemThatIsRefusedLeavesTheTransactionAsItWas() {
        begin();
        shop.inTransaction(registry -> {
            shop.place(new Order(1, "ada"));
            assertThatIllegalArgumentException().isThrownBy(() -> orders.publish(new Object(), new Order(2, "bob")));
        });

        assertThat(shipped()).containsExactly(1);
    }

    @Test
    public void whatIsPublishedDuringAFlushOrAfterTheCommitIsStored() {
        begin();
        boolean enlistsDuringCommit = !Container.PAYARA.isCurrent();
        List<Throwable> refusals = new ArrayList<>();
        shop.inTransaction(registry -> {
            database.execute("insert into sales values (0)");
            placed.fire(new Order(3, "observer"));
            registry.registerInterposedSynchronization(new Synchronization() {
                @Override
                public void beforeCompletion() {
                    Runnable publish = () -> orders.publish(new Order(1, "flush"));
                    if (enlistsDuringCommit) {
                        publish.run();
                    } else {
                        refusals.add(catchThrowable(publish::run));
                    }
                }

                @Override
                public void afterCompletion(int status) {
                    orders.publish(new Order(2, "synchronization"));
                }
            });
        });

        if (enlistsDuringCommit) {
            assertThat(shipped()).containsExactlyInAnyOrder(1, 2, 3);
        } else {
            assertThat(shipped()).containsExactlyInAnyOrder(2, 3);
            assertThat(refusals.get(0)).hasMessageContaining("before the commit has begun");
        }
    }

    @Test
    public void anAtomicHandlersWritesAndPublishesHappenOnce() {
        begin();
        payments.publish(new Order(7, "ada"));

        assertThat(shipped()).containsExactly(7);
        assertThat(sales()).isOne();
    }

    @Test
    public void anAtomicHandlerThatOnlyMarksForRollbackHasFailed() {
        begin();
        payments.publish(new Order(8, "doomed"));

        assertThat(shipped()).isEmpty();
        assertThat(sales()).isZero();
        assertThat(handlers.lost()).extracting(Undelivered::item).containsExactly(new Order(8, "doomed"));
        assertThat(database.number("select max(attempts) from threadload_items where state = 'dead'"))
                .isEqualTo(3);
    }

    /** A server may bring an H2 whose cache of results misses a commit that comes during the query. */
    @Test
    public void aQueryThatRacesWithACommitSeesItTheNextTime() {
        begin();
        long deadline = System.nanoTime() + LIMIT.toNanos();
        for (int id = 0; id < 100; id++) {
            orders.publish(new Order(id, "ada"));
            while (!orders.awaitIdle(Duration.ZERO)) {
                assertThat(deadline - System.nanoTime()).as("time left").isPositive();
            }
        }

        assertThat(shipped()).hasSize(100);
    }

    @Test
    public void aDataSourceWithThePoolsQualifierComesFirst() {
        int before = ownSource.uses();
        own.publish(new Order(9, "ada"));

        assertThat(ownSource.uses()).isGreaterThan(before);
    }
}
