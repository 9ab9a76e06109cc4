package dev.sluice.launcher.process;

/** Where a long job reports its progress. */
public interface Steps {
    /** Begins a step. Its size is 0 if that is not known. */
    void begin(String what, long size);

    void advance(long more);
}
