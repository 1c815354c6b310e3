// The part of the article that no result can change.

= Proofs <proofs>

== One quadratic program serves every replicate and weight

*Proposition.* _Let $Sigma$ be positive definite and $lambda > 0$. With $g$, $y$ and $S_(i j)$ as in
@shortcut, the best plan for any demand $d_j$ still to plan in month $j$ provides $max(0, d_j - S_(i j) \/ lambda)$ today._

_Proof._ Write $u$ for the plan's later purchases $u^j$, and put $x_i^j = d_j - sum_t u_t$ into @score. What remains is a constant plus
$f(u) = lambda u^top Sigma u - g^top u$, to be minimised over $u >= 0$ with $sum_t u_t <= d_j$. Since
$f(y \/ lambda) = (y^top Sigma y - g^top y) \/ lambda$, the only minimiser without the bound on the
sum is $y \/ lambda$. If $S_(i j) \/ lambda <= d_j$, it is feasible, and $x_i^j = d_j - S_(i j) \/ lambda$.
Otherwise the bound binds: a minimiser that left it slack would be a local minimiser without the
bound, and so by convexity would equal $y \/ lambda$, which is infeasible. Then $x_i^j = 0$. #h(1fr) $square$

In $"SM"(i, j)$ a unit of stock is charged exactly as a unit bought today, so the proposition covers
their sum, and @orders follows. That sum is the same in every optimal solution, and all of it may be called $z_j$. So the largest $sum_j z_j$ of any optimal solutions is $R$, and
the test on $R$ in @fig03_revised_algorithm is exactly the condition of Theorem 3 or 4. At $lambda = 0$, we take $S_(i j) \/ lambda$ as infinite if some $g_t$ is
positive, and as zero otherwise. A singular $Sigma$ can make the program unbounded, and then $S_(i j)$ is infinite.

== Two limits of the revised policy <limits>

Let both policies start with no stock and see the same prices, demands and forecasts, whatever these
are. Sums stop at the window's end.

*Corollary 1.* _At $k = 0$, the revised policy places the same orders as the original._

_Proof._ In month $i$, both want all of $D_j$ if none of $g_(i+1), ..., g_j$ is positive, and otherwise
none of it. So they want an unbroken run of months $i, ..., r_i$, where $r_i >= i$. Suppose that both
have bought exactly the demand of the months up to some $m >= i - 1$, as is true at the start. The
original policy orders the demand of the months $m + 1, ..., r_i$, if there are any. The revised policy
has $I_(i-1) = D_i + ... + D_m$ and orders up to $D_i + ... + D_(r_i)$, which is the same order. Both have
then bought exactly the months up to $max(m, r_i)$, and the result follows by induction on $i$. #h(1fr) $square$

*Corollary 2.* _Let each month's $Sigma$ be positive definite. As $k -> oo$, the revised policy's closing
stock $I_i$ tends to $L_i = D_(i+1) + ... + D_(i+n)$, whatever the forecast._

_Proof._ The policy never orders beyond $D_i + L_i$, and $L_(i-1) <= D_i + L_i$, so $I_i <= L_i$ by
induction. Its order formula gives $I_i >= L_i - sum_j S_(i j) \/ lambda$. Each $S_(i j)$ is finite and does not
depend on $lambda$, so the two bounds meet. #h(1fr) $square$

Reallocation can thus matter only when $k > 0$. In the second limit the buyer takes $n + 1$ months at
first, and then $D_(i+n)$ in each month $i$, at a cost that prices, demands and $h$ alone decide. How
large $k$ must be to come near that cost does depend on the forecast.
