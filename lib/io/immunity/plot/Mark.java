package immunity.plot;

/** How a series is drawn. In every kind, a NaN breaks the line or ends the polygon. */
public enum Mark {
    LINE(2),
    DASHED(1.5f),
    /** A hairline, for intervals and guides. */
    THIN(1),
    /** Open circles. */
    CIRCLES(1.3f),
    /** Filled squares. */
    SQUARES(1),
    /** A translucent polygon. */
    SHADED(0),
    /** An opaque polygon. */
    FILLED(0);

    private final float width;

    Mark(float width) {
        this.width = width;
    }

    float width() {
        return width;
    }

    /** The opacity, out of 255. */
    int alpha() {
        return switch (this) {
            case SHADED -> 56;
            case THIN -> 160;
            default -> 255;
        };
    }
}
