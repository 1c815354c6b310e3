#import "style.typ": *

= The model

A buyer must meet a known demand $D_i$ in each month $i$. This month's price $p_i$ is known. The price $P_t$ of a later
month $t$ is random, and a forecast gives its mean $macron(p)_t$. An order $Q_i$ arrives at once, and leaves a closing stock
$I_i = I_(i-1) + Q_i - D_i$, which may not be negative. With $h$ the cost of holding a unit for a month, the month costs
$p_i Q_i + h I_i$. There is no fixed charge for ordering, and leftover stock is worthless.

The buyer looks $n$ months ahead; here $n = #config.horizon$. A _plan_ $x^j = (x_i^j, ..., x_j^j)$ for a later month $j$ buys $x_t^j$ units of that
month's demand in month $t$. Write $u^j = (x_(i+1)^j, ..., x_j^j)$ for the purchases whose prices are still unknown, and $Sigma$ for the covariance
matrix of those prices. The paper scores a plan by its expected cost plus a weight $lambda >= 0$ times its variance:
#numbered($ C(x^j) = (p_i + (j - i) h) x_i^j + sum_(t = i + 1)^j (macron(p)_t + (j - t) h) x_t^j + lambda (u^j)^top Sigma u^j. $) <score>
Only today's purchases are made; next month the buyer plans again (@fig02_monthly_loop). The weight is written
$lambda = k \/ macron(D)^2$, with $macron(D)$ the mean demand, and we always quote the _risk weight_ $k$. It has units, which the paper does not mention: a price per tonne in place of one per kilogram
acts like multiplying $k$ by a thousand.

== The four policies

*No forward buying*, or buying as needed, orders each month's demand in that month.

*Golabi's policy* ignores risk, and covers month $j$ in full when today's price is at most a critical price $A_(i,j)$. The paper
gives no formula, and we have not read Golabi (1985). Ours works backwards from the month of demand, with
$A_(j-1,j) = macron(p)_j - h$ and $A_(t,j) = "E"[min(P_(t+1), A_(t+1,j))] - h$, the expectation being over independent normal prices.

*The original policy* of Yoo, Park and Jung (2010) remembers the stock $q_j$ that it has reserved for each month $j$, and plans the rest of that month's demand
(@fig01_original_algorithm):
#numbered($ "IM"(i, j): quad min_(x^j >= 0) C(x^j) quad "subject to" quad sum_(t = i)^j x_t^j = D_j - q_j. $)
It orders $D_i - q_i$ and each plan's $x_i^j$, which it adds to $q_j$. The paper calls these programs together $"IM"(i)$.

*The revised policy* forgets the reservations. It chooses, together with the plans, the amount $z_j$ of the opening stock that goes to each
month $j$. With $x_i^i$ the purchase for this month's own demand,
#numbered($ "OM"(i): quad min_(x, z >= 0) & p_i x_i^i + sum_(j = i + 1)^(i + n) (C(x^j) + (j - i) h z_j) \
  "subject to" quad & sum_(t = i)^j x_t^j + z_j = D_j quad (j = i, ..., i + n), quad quad sum_(j = i)^(i + n) z_j = I_(i-1). $)
Only the last constraint ties the months together. The paper drops it, charges stock at today's price, and so obtains one small program for each later month:
#numbered($ "SM"(i, j): quad min_(x^j, z_j >= 0) C(x^j) + (p_i + (j - i) h) z_j quad "subject to" quad sum_(t = i)^j x_t^j + z_j = D_j. $)
The policy orders whatever the stock lacks of $D_i + R$, where $R = sum_(j > i) (x_i^j + z_j)$ (@fig03_revised_algorithm). Three of Park's results tie this order to that of $"OM"(i)$.

- *Lemma 2.* The programs $"SM"(i, j)$ have optimal solutions that use no more stock than there is: $sum_(j > i) z_j <= I_(i-1)$.
- *Theorem 3.* If their optimal solutions have $sum_(j > i) z_j >= I_(i-1) - D_i$, then $Q_i = D_i + R - I_(i-1)$ is an optimal order for $"OM"(i)$.
- *Theorem 4.* If all their optimal solutions have $sum_(j > i) z_j < I_(i-1) - D_i$, then $Q_i = 0$ is.

Park calls his Figure 3 an approximation, because it tests Theorem 4 on one optimal solution and not on all. When $Sigma$ is positive definite it is exact, since all optimal solutions then have the same $R$ (@proofs).

== How we solve it <shortcut>

The programs need not be solved for each demand and weight. Let $g_t = p_i + (t - i) h - macron(p)_t$ be the expected gain from leaving a
purchase until month $t$, for $t = i + 1, ..., j$. Let the vector $y >= 0$ minimise $y^top Sigma y - g^top y$, and let $S_(i j)$ be the sum of its
elements. @proofs shows that the best plan leaves at most $S_(i j) \/ lambda$ units for later, so that the two risk-averse policies become
#numbered($ "original:" quad & q_j <- max(q_j, D_j - S_(i j) \/ lambda), \
  "revised:" quad & Q_i = max(0, D_i + sum_(j > i) max(0, D_j - S_(i j) \/ lambda) - I_(i-1)). $) <orders>
The revised policy thus orders up to a level. Since $S_(i j)$ involves no demand, stock or weight, it is computed once for each pair of
months, which makes it cheap to repeat the whole study many times. Each run checks a sample of its orders against
$"IM"(i)$ and $"OM"(i)$ as printed (@audit). Two limits follow, whatever the forecast (@limits). At $k = 0$ the two policies place the same orders, and as $k$ grows
without bound the revised one simply keeps $n$ months in stock.
