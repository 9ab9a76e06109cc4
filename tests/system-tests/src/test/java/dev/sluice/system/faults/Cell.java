package dev.sluice.system.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.launcher.process.Component;
import dev.sluice.testkit.Reply;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * The reference model of one thing that one client writes: the values that it may have. An acknowledged write leaves
 * one. A write with no answer adds one, since it may be in or out.
 */
final class Cell {
    private final String name;
    private final Component owner;
    private final Function<String, Reply> write;
    private final Function<Function<String, Reply>, String> readOwner;
    private final Function<Observer, String> readView;
    private final Set<String> possible = new HashSet<>();
    private volatile String lastRefusal = "";

    /** What became of a write. */
    enum Answer {
        ACKNOWLEDGED,
        UNAVAILABLE,
        NONE
    }

    /** {@code readOwner} is given a way to GET a path. */
    Cell(
            String name,
            Component owner,
            String initial,
            Function<String, Reply> write,
            Function<Function<String, Reply>, String> readOwner,
            Function<Observer, String> readView) {
        this.name = name;
        this.owner = owner;
        this.write = write;
        this.readOwner = readOwner;
        this.readView = readView;
        possible.add(initial);
    }

    Component owner() {
        return owner;
    }

    /** The body of the last 503. */
    String lastRefusal() {
        return name + ": " + lastRefusal;
    }

    Answer write(String value) {
        possible.add(value);
        try {
            Reply reply = write.apply(value);
            if (reply.status() == 503) {
                lastRefusal = reply.text();
                return Answer.UNAVAILABLE;
            }
            reply.expect(200);
            possible.retainAll(Set.of(value));
            return Answer.ACKNOWLEDGED;
        } catch (UncheckedIOException e) {
            return Answer.NONE;
        }
    }

    /** Checks the owning service's value, which from now on is the only one possible. */
    void settle(Function<String, Reply> get) {
        String value = readOwner.apply(get);
        assertThat(value).as("%s in %s", name, owner.module()).isIn(possible);
        possible.retainAll(Set.of(value));
    }

    void check(List<Observer> observers) {
        for (Observer observer : observers) {
            assertThat(readView.apply(observer))
                    .as("%s in %s", name, observer.name())
                    .isIn(possible);
        }
    }
}
