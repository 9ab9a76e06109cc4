package dev.sluice.engine;

/** How many entries one scope holds, expired ones included. */
public record ListSize(long allow, long block) {
    public static final ListSize EMPTY = new ListSize(0, 0);
}
