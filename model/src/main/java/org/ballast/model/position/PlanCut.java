package org.ballast.model.position;

/** R2: the range in MW to which its store cuts a unit's plan on one step. The side that is not cut is infinite. */
public record PlanCut(double floor, double ceiling) {
    public static final PlanCut NONE = new PlanCut(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** The cut that leaves so much of a plan. */
    public static PlanCut of(double plan, double left) {
        return new PlanCut(left > plan ? left : NONE.floor, left < plan ? left : NONE.ceiling);
    }

    double apply(double plan) {
        return Math.min(ceiling, Math.max(floor, plan));
    }
}
