package org.ballast.optimizer;

/**
 * A constraint being written. It joins the model, and gets its number, when it is given a bound. A variable may appear
 * more than once, and several rows may be open at a time.
 */
public final class Row {
    private final Model model;
    private final String family;
    private final Object subject;
    private final int index;
    private final Sum sum = new Sum();

    Row(Model model, String family, Object subject, int index) {
        this.model = model;
        this.family = family;
        this.subject = subject;
        this.index = index;
    }

    public Row plus(int variable) {
        return plus(1, variable);
    }

    public Row plus(double factor, int variable) {
        sum.plus(factor, variable);
        return this;
    }

    public Row plus(Sum terms) {
        return plus(1, terms);
    }

    public Row plus(double factor, Sum terms) {
        sum.plus(factor, terms);
        return this;
    }

    public Row minus(int variable) {
        return plus(-1, variable);
    }

    public Row minus(double factor, int variable) {
        return plus(-factor, variable);
    }

    public Row minus(Sum terms) {
        return plus(-1, terms);
    }

    public Row minus(double factor, Sum terms) {
        return plus(-factor, terms);
    }

    public int atMost(double bound) {
        return between(Double.NEGATIVE_INFINITY, bound);
    }

    public int atLeast(double bound) {
        return between(bound, Double.POSITIVE_INFINITY);
    }

    public int equalTo(double value) {
        return between(value, value);
    }

    public int between(double lower, double upper) {
        return model.addRow(family, subject, index, sum, lower - sum.constant, upper - sum.constant);
    }
}
