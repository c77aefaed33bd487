// Strings and built-in functions: counts the numbers that read the same both ways in base 3.
func spell(_ number: Int, base radix: Int) -> String {
    var text = ""
    var rest = number
    while rest > 0 {
        let code = rest - rest / radix * radix + 48
        let digit = chr(code)
        text = digit + text
        rest = rest / radix
    }
    return text
}

func mirror(_ text: String) -> String {
    var result = ""
    var end = length(text)
    while end > 0 {
        let start = end - 1
        let piece = substring(of: text, startingAt: start, endingBefore: end)
        let letter = piece ?? ""
        result = result + letter
        end = start
    }
    return result
}

let input = readInt()
let limit = input ?? 0
var count = 0
var last = ""
var number = 1
while number <= limit {
    let text = spell(number, base: 3)
    let mirrored = mirror(text)
    if text == mirrored {
        count = count + 1
        last = text
    } else {}
    number = number + 1
}
write(count, " ", last, "\n")
