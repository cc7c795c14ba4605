//! The names that chemical elements go by.

const SYMBOLS: &str = "H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr \
    Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os \
    Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu";

pub fn is_symbol(name: &str) -> bool {
    SYMBOLS.split(' ').any(|symbol| symbol == name)
}

/// The usual spelling of a symbol in any letter case. An isotope such as 87Sr and a formula such as TiO2 stay as they are.
pub fn spelling(name: &str) -> Option<&str> {
    let symbol = SYMBOLS.split(' ').find(|symbol| symbol.eq_ignore_ascii_case(name));
    symbol.or(is_formula(name).then_some(name))
}

/// Symbols and counts. Without a count, only an oxide passes, or any word in capitals might.
fn is_formula(name: &str) -> bool {
    let mut spaced = String::new();
    for letter in name.chars() {
        spaced.extend(letter.is_uppercase().then_some(' '));
        spaced.push(if letter.is_numeric() { ' ' } else { letter });
    }
    let has_count = name.contains(char::is_numeric);
    let parts: Vec<&str> = spaced.split_whitespace().collect();
    !parts.is_empty() && parts.iter().all(|part| is_symbol(part)) && (has_count || parts[1..] == ["O"])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_isotopes_and_oxides_are_known() {
        for (typed, known) in [("LA", "La"), ("yb", "Yb"), ("87Sr", "87Sr"), ("TiO2", "TiO2"), ("MgO", "MgO")] {
            assert_eq!(spelling(typed), Some(known));
        }
        for unknown in ["Laa", "Xx", "", "12", "SUM", "Total"] {
            assert_eq!(spelling(unknown), None, "{unknown}");
        }
    }
}
