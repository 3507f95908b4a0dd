package immunity.calibration;

/** The verdict on a calibration, with a sentence that says what it rests on. */
public record Judgement(Grade grade, String reason) {
    /** How far a result can be relied on. */
    public enum Grade {
        /** Everything that was checked is in order. */
        PASS,
        /** The result can be used once its warnings have been weighed. */
        CAUTION,
        /** A search did not converge, or the engine disagrees with the theory. */
        FAIL
    }

    @Override
    public String toString() {
        return grade + ": " + reason;
    }
}
