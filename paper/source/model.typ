// The part of the replication report that no result can change.

#import "style.typ": picture

= The model

A buyer must meet known monthly demands $D_j$. In month $i$ the price $p_i$ is known, and later
prices are random, with means $macron(p)_t$ and covariance $Sigma$. An order $Q_i$ arrives at once.
The month costs $p_i Q_i + h I_i$, where $I_i = I_(i-1) + Q_i - D_i >= 0$ is the closing stock. There
is no fixed charge for ordering, and leftover stock is worthless.

The paper judges a plan for one later month $j$ by its mean and variance. If $x_t$ units of that
month's demand are to be bought in month $t$, the plan's score is
$ (p_i + (j - i) h) x_i + sum_(t = i + 1)^j (macron(p)_t + (j - t) h) x_t + lambda u^top Sigma u,
  quad u = (x_(i+1), ..., x_j). $
Only $x_i$ is acted on; next month the buyer plans again. The risk weight is written
$lambda = k \/ macron(D)^2$, with $macron(D)$ the mean demand, and we always quote $k$. Four policies
are compared.

/ No forward buying: orders each month's demand in that month.
/ Golabi: ignores risk, and covers a later month in full when today's price is at most a critical
  price. The policy is from Golabi (1985), which we have not read, and the paper gives no formula. Ours runs backwards from the demand month:
  $A_(j-1) = macron(p)_j - h$ and $A_t = "E"[min(P_(t+1), A_(t+1))] - h$, for independent normal prices.
/ Original: is the model of Yoo, Park and Jung (2010). It minimises the score for the part of each month's demand that is not yet bought, which is
  the program $"IM"(i, j)$. Stock bought for a month stays reserved for it.
/ Revised: is the paper's contribution. It also reallocates the stock on hand among the months, in the
  program $"OM"(i)$, and splits that into one small program $"SM"(i, j)$ for each month.

Each month runs as in @fig02_monthly_loop, and the two risk-averse policies order as in
@fig01_original_algorithm and @fig03_revised_algorithm.

#picture("fig01_original_algorithm", "original_algorithm", width: 84%)
#picture("fig02_monthly_loop", "monthly_loop", width: 80%)
#picture("fig03_revised_algorithm", "revised_algorithm", width: 84%)

= One quadratic program serves every replicate and weight

Let $g_t = p_i + (t - i) h - macron(p)_t$, the expected gain from leaving a unit until month $t$.

*Proposition.* _Let $Sigma$ be positive definite and $lambda > 0$. Let $y$ minimise
$y^top Sigma y - g^top y$ over $y >= 0$, and let $S_(i j) = sum_t y_t$. For any demand $d$, the best
plan provides $max(0, d - S_(i j) \/ lambda)$ today._

_Proof._ Put $x_i = d - sum_t u_t$ into the score. What remains is a constant plus
$f(u) = lambda u^top Sigma u - g^top u$, to be minimised over $u >= 0$ with $sum_t u_t <= d$. Since
$f(y \/ lambda) = (y^top Sigma y - g^top y) \/ lambda$, the only minimiser without the bound on the
sum is $y \/ lambda$. If $S_(i j) \/ lambda <= d$, it is feasible, and $x_i = d - S_(i j) \/ lambda$.
Otherwise the bound binds: a minimiser that left it slack would be a local minimiser without the
bound, and so by convexity would equal $y \/ lambda$, which is infeasible. Then $x_i = 0$. #h(1fr) $square$

In $"SM"(i, j)$ a unit of stock is charged exactly as a unit bought today, so the proposition covers
their sum. The two policies therefore become
$ "original:" q_j <- max(q_j, D_j - S_(i j) \/ lambda), quad
  "revised:" Q_i = max(0, D_i + sum_j max(0, D_j - S_(i j) \/ lambda) - I_(i-1)), $
where $q_j$ is the stock reserved for month $j$. So the revised policy orders up to a level. Because
$S_(i j)$ involves no demand, stock or weight, it is computed once for each month and lead. At
$lambda = 0$, we take $S_(i j) \/ lambda$ as infinite if some $g_t$ is positive, and as zero
otherwise. A singular $Sigma$ can make the program unbounded, and then $S_(i j)$ is infinite.

= Two limits of the revised policy <limits>

Let both policies start with no stock and see the same prices, demands and forecasts, whatever these
are. Let $n$ be the horizon; sums stop at the window's end.

*Corollary 1.* _At $k = 0$, the revised policy places the same orders as the original._

_Proof._ In month $i$, both want all of $D_j$ if none of $g_(i+1), ..., g_j$ is positive, and otherwise
none of it. So they want an unbroken run of months $i, ..., r_i$, where $r_i >= i$. Suppose that both
have bought exactly the demand of the months up to some $m >= i - 1$, as is true at the start. The
original policy orders the demand of the months $m + 1, ..., r_i$, if there are any. The revised policy
has $I_(i-1) = D_i + ... + D_m$ and orders up to $D_i + ... + D_(r_i)$, which is the same order. Both have
then bought exactly the months up to $max(m, r_i)$, and the result follows by induction on $i$. #h(1fr) $square$

*Corollary 2.* _Let each month's $Sigma$ be positive definite. As $k -> oo$, the revised policy's closing
stock $I_i$ tends to $N_i = D_(i+1) + ... + D_(i+n)$, whatever the forecast._

_Proof._ The policy never orders beyond $D_i + N_i$, and $N_(i-1) <= D_i + N_i$, so $I_i <= N_i$ by
induction. Its order formula gives $I_i >= N_i - sum_j S_(i j) \/ lambda$. Each $S_(i j)$ is finite and does not
depend on $lambda$, so the two bounds meet. #h(1fr) $square$

Reallocation can thus matter only when $k > 0$. In the second limit the buyer takes $n + 1$ months at
first, and then $D_(i+n)$ in each month $i$, at a cost that prices, demands and $h$ alone decide. How
large $k$ must be to come near that cost does depend on the forecast.
