#import "style.typ": *

= Does the saving survive at prices that can be dealt?

A monthly average tends to rise after a rise even when daily prices are a random walk, with an
autocorrelation of about a quarter. By the time that the average is known, though, nobody can buy at it.
A back-test on averages can therefore find a saving that no spot buyer could have had.

#let table = results("studies/month_ends")
#if table == () {
  let row = only(results("studies/inputs"), group: "daily")
  warning[*This study was not run:* it needs enough of WTI's daily quotes. #if row.found == "False" { row.origin }]
} else {
  let ours(setting) = only(table, setting: setting, policy: "recommended")
  let dealt = ("averages_dealt_at_quote", "averages_and_todays_quote", "quotes").map(ours)
  let gain = 100 - float(ours("averages").cost_ratio)
  let kept = numbers(dealt, "cost_ratio").map(ratio => 100 - ratio)
  [
    We ran the panel's method on WTI over #span((ours("quotes").first, ours("quotes").last)), with EIA's
    last quote of each month. Changes in the averages have an autocorrelation of
    #fixed(ours("averages").autocorrelation, 2), and changes in the quotes #fixed(ours("quotes").autocorrelation, 2).
    On averages, the recommended policy #saving(ours("averages").cost_ratio). With the same orders
    placed at the month's last quote, it #saving(dealt.at(0).cost_ratio). Given past averages and
    today's quote, as `forwardbuy plan --price` is, it #saving(dealt.at(1).cost_ratio), and on quotes
    alone it #saving(dealt.at(2).cost_ratio).
    #if gain > 0 [So #percent(calc.max(calc.min(..kept), 0) / gain) to #percent(calc.max(..kept, 0) / gain) of the saving survives.]
    Of these three results, #if dealt.all(row => float(row.high) >= 100) [none] else [#dealt.filter(row => float(row.high) < 100).len()] can be told from no saving.
    The revised policy #saving(only(table, setting: "quotes", policy: "revised").cost_ratio) on quotes.
    #for policy in other-policies(table) {
      let own(setting) = saving(only(table, setting: setting, policy: policy).cost_ratio)
      [_#policy-name(policy)_ #own("averages") on averages, and #own("quotes") on quotes. ]
    }
  ]
  picture("studies/month_ends", "month_ends")
}

*What follows for a buyer.* Back-test the prices at which you could really have ordered: your own
quotes, or one fixed day of each month. Trust a result on averages only if your contract lets you
choose the quantity after the month's average is known.
