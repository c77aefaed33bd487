// Small helper functions: counts the months that start on a Sunday, and measures the gaps.
func remainder(_ value: Int, by divisor: Int) -> Int {
    return value - value / divisor * divisor
}

func larger(_ a: Int, _ b: Int) -> Int {
    if a > b {
        return a
    } else {
        return b
    }
}

func leapDays(of year: Int) -> Int {
    let byHundred = remainder(year, by: 100)
    var period = 4
    if byHundred == 0 {
        period = 400
    } else {}
    let rest = remainder(year, by: period)
    if rest == 0 {
        return 1
    } else {}
    return 0
}

func days(of month: Int, during year: Int) -> Int {
    if month == 1 {
        let extra = leapDays(of: year)
        return 28 + extra
    } else {}
    let place = remainder(month, by: 7)
    let isShort = remainder(place, by: 2)
    return 31 - isShort
}

func report(_ years: Int) {
    var weekday = 1
    var sundays = 0
    var gap = 0
    var longest = 0
    var year = 1900
    while year < 1900 + years {
        var month = 0
        while month < 12 {
            let span = days(of: month, during: year)
            let next = weekday + span
            weekday = remainder(next, by: 7)
            gap = gap + span
            longest = larger(longest, gap)
            if weekday == 0 {
                sundays = sundays + 1
                gap = 0
            } else {}
            month = month + 1
        }
        year = year + 1
    }
    write(sundays, " ", longest, "\n")
}

let input = readInt()
let count = input ?? 0
report(count)
