package immunity.tables;

/** Which comes first in a date such as 01/02/2022. */
public enum DateOrder {
    DMY,
    MDY
}
