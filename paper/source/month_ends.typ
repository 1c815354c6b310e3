#import "style.typ": *

#let ratios = results("studies/month_ends")
#if ratios != () [
  == Is there timing in a price that can be traded?

  #let settings = (
    averages: [Decide and deal on averages], averages_dealt_at_quote: [Decide on averages, deal at the quote],
    averages_and_todays_quote: [Past averages and today's quote], quotes: [Decide and deal on quotes],
  )
  #let (averages, quotes) = ("averages", "quotes").map(setting => only(ratios, setting: setting, policy: "revised"))
  #let timing(row) = [#fixed(row.timing, 1) points (95% interval #interval(row.timing_low, row.timing_high, 1))]
  A saving is the sum of _carry_, which the policy's mean stock would have saved if held throughout, and _timing_, which comes of holding more before rises than before falls.
  We split the savings on WTI in real time, over #span((quotes.first, quotes.last)), both on monthly averages and on each month's last quote, at which a buyer can deal.
  On averages, the paper's revised policy has timing of #timing(averages). On quotes it has #timing(quotes),
  #if float(quotes.timing_low) > 0 [which is more than chance explains.] else [so there is no sign of timing.]

  #sheet(
    [Carry and timing on WTI in real time, in per cent of the cost of buying as needed. A positive number is a saving.],
    ([Prices], [Policy], [Carry], [Timing], [Its 95% interval]),
    settings.pairs().map(((setting, title)) => {
      let rows = where(ratios, setting: setting).filter(row => row.policy != "perfect_foresight")
      rows.map(row => (
        if row == rows.first() { title } else { "" }, policy-name(row.policy),
        fixed(row.carry, 2), fixed(row.timing, 2), interval(row.timing_low, row.timing_high, 1),
      ))
    }),
    text-columns: 2,
  )
  #picture("studies/month_ends", "month_ends")
]
