package dev.sluice.events.input;

import dev.sluice.events.InvalidValue;

/** Grows with each event of one key. A restore from backup raises the generation, so the counter may then repeat. */
public record Version(long generation, long counter) implements Comparable<Version> {
    public Version {
        if (generation < 1 || counter < 1) {
            throw new InvalidValue("a version's generation and counter start at 1");
        }
    }

    @Override
    public int compareTo(Version other) {
        return generation != other.generation
                ? Long.compare(generation, other.generation)
                : Long.compare(counter, other.counter);
    }
}
