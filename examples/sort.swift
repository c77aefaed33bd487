// ifj23: extensions=all
// Quicksort, in place.
func sort(_ numbers: inout [12 of Int], from low: Int = 0, through high: Int = 11) {
    if low >= high {
        return
    }
    let pivot = numbers[(low + high) / 2]
    var left = low, right = high
    repeat {
        while numbers[left] < pivot {
            left += 1
        }
        while numbers[right] > pivot {
            right -= 1
        }
        if left <= right {
            (numbers[left], numbers[right]) = (numbers[right], numbers[left])
            left += 1
            right -= 1
        }
    } while left <= right
    sort(&numbers, from: low, through: right)
    sort(&numbers, from: left, through: high)
}

func show(_ title: String, _ numbers: [12 of Int]) {
    write(title)
    for number in numbers {
        write(" ", number)
    }
    write("\n")
}

var numbers = [31, -4, 15, 92, 65, 35, -89, 79, 32, 38, 15, 0]
show("before:", numbers)
sort(&numbers)
show("after: ", numbers)
