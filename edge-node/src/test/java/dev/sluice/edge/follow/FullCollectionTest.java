package dev.sluice.edge.follow;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.ref.WeakReference;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.zip.Deflater;
import org.junit.jupiter.api.RepeatedTest;

class FullCollectionTest {
    private final FullCollection collection = new FullCollection();

    @RepeatedTest(5)
    void oldGarbageGoesThoughAnotherThreadCompresses() throws InterruptedException {
        AtomicReference<Object> held = new AtomicReference<>(new Object());
        WeakReference<Object> watched = new WeakReference<>(held.get());
        collection.run();
        held.set(null);

        byte[] noise = new byte[1 << 20];
        new Random(1).nextBytes(noise);
        CountDownLatch begun = new CountDownLatch(1);
        CompletableFuture<Void> compressing = CompletableFuture.runAsync(() -> {
            byte[] output = new byte[2 * noise.length];
            Deflater deflater = new Deflater();
            deflater.setInput(noise);
            begun.countDown();
            deflater.deflate(output);
            deflater.end();
        });
        begun.await();
        collection.run();

        assertThat(watched.get()).isNull();
        compressing.join();
    }
}
