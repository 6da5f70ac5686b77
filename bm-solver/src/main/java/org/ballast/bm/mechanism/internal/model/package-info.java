/**
 * What is true of a mechanism run: the window, what each unit may do in it, and the MILP. Internal: its types are
 * public only for the packages of the mechanism, and may change in any release. It may use the domain model and the
 * optimizer's algebra, and never the search or a solver.
 *
 * <p>Each family of rows has a class, with its inequality above it. There P is the position, A the move, p = P + A, G
 * the ramp of one step, h the step's hours, and low and high the range while running.
 *
 * <p>A family that binds one unit is listed in the constructor of {@code UnitModel}, and every search then has it. One
 * that ties units together, as {@code BalanceRows} does, is listed in {@code Formulation} and in the search's
 * {@code CoreModel}, whose bounds must then price it too.
 */
package org.ballast.bm.mechanism.internal.model;
