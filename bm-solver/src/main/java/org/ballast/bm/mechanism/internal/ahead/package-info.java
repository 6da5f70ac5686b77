/**
 * Looking ahead (L1, L2, L6). {@code Screen} tells from the margins whether anything cannot wait, {@code Advice}
 * then plans a few units over the whole horizon against what the others can give, and {@code Instructions} keeps the
 * part of that plan that must be ordered now. Internal: its types are public only for the mechanism, and may change
 * in any release. It may use {@code internal.model}, {@code internal.search}, the domain model and the optimizer.
 */
package org.ballast.bm.mechanism.internal.ahead;
